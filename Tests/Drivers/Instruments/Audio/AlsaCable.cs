using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Audio;

/// <summary>Gives ALSA two devices and no others: what is played to <c>jack_out</c> is recorded from <c>jack_in</c>.</summary>
internal sealed class AlsaCable : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly BackgroundProgram _cable;

    public AlsaCable(double gain = 1, double stallSeconds = 0)
    {
        string played = _scratch.PathOf("played"), recorded = _scratch.PathOf("recorded");
        OutsideProgram.Run("mkfifo", played, recorded).Succeeded();
        const string Format = "format FLOAT_LE rate 48000 channels 2";
        string configuration = _scratch.Write("alsa.conf", $$"""
            pcm.out_file { type file slave.pcm { type null } file "{{played}}" format raw }
            pcm.in_file { type file slave.pcm { type null } file "/dev/null" infile "{{recorded}}" format raw }
            pcm.jack_out { type plug slave { pcm out_file {{Format}} } }
            pcm.jack_in { type plug slave { pcm in_file {{Format}} } }
            """);

        // The first is for the programs that a test starts, and the second for libasound in this one.
        Environment.SetEnvironmentVariable("ALSA_CONFIG_PATH", configuration);
        Assert.That(SetVariable([.. "ALSA_CONFIG_PATH\0"u8], Encoding.UTF8.GetBytes($"{configuration}\0"), 1), Is.Zero);
        string script = Repository.PathOf("Tests/Drivers/Instruments/Audio/cable.py");
        _cable = new BackgroundProgram(new ProcessStartInfo("python3", [script, played, recorded, $"{gain}", $"{stallSeconds}"]));
        _cable.WaitUntil(() => _cable.Text.Contains("ready"));
    }

    public void Dispose()
    {
        _cable.Dispose();
        _scratch.Dispose();
    }

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetVariable(byte[] name, byte[] value, int overwrite);
}
