using System.Diagnostics;
using TestBench.Drivers.Instruments.AudioDevices;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Functions;
using TestBench.Engine.Systems;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.AudioDevices;

/// <summary>The driver <c>kiss</c> on direwolf's own KISS port. Its audio comes from gen_packets, and goes to atest.</summary>
[Category(Needs.OutsideProgram)]
internal sealed class DirewolfKissTests
{
    // Without the two ports at 0, direwolf listens on every interface.
    private const string Configuration = """
        ADEVICE stdin tx
        ARATE 44100
        CHANNEL 0
        MYCALL N0CALL
        MODEM 1200
        AGWPORT 0
        KISSPORT 0
        FULLDUP ON
        SERIALKISS tnc 115200

        """;

    // N0CALL to TEST, with both of KISS's marks in its data.
    private const string Frame = "A88AA6A84040E09C6086829898E103F041C0DB42";
    private const string Escaped = "C000A88AA6A84040E09C6086829898E103F041DBDCDBDD42C0";

    [Test]
    public void A_frame_with_both_marks_passes_each_way()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("direwolf.conf", Configuration);
        scratch.Write("alsa.conf", """pcm.tx { type file format raw file "sent.raw" slave.pcm { type null } }""");
        scratch.Write("packet.txt", "N0CALL>TEST:A<0xc0><0xdb>B");
        OutsideProgram.Run(In(scratch, "gen_packets -r 44100 -o packet.wav packet.txt && mkfifo audio")).Succeeded();
        using var cable = new BackgroundProgram(In(scratch, "exec socat pty,raw,echo=0,link=tnc pty,raw,echo=0,link=host"));
        cable.WaitUntil(() => File.Exists(scratch.PathOf("host")));
        using var direwolf = new BackgroundProgram(
            In(scratch, "ALSA_CONFIG_PATH=alsa.conf exec stdbuf -oL direwolf -c direwolf.conf -t 0 0<> audio"));
        direwolf.WaitUntil(() => direwolf.Text.Contains("for serial port KISS"));
        string json = $$"""{ "equipment": { "tnc": { "driver": "kiss", "port": "{{scratch.PathOf("host")}}", "settle": 0 } } }""";
        var port = (KissPort)Rig.Parse(json, BuiltInSystems.Catalog).Equipment[0].CreateInstrument();
        port.Open(CancellationToken.None);

        void Play(CancellationToken cancel)
        {
            OutsideProgram.Run(In(scratch, "sox packet.wav -t raw - pad 0 1 > audio")).Succeeded();
            direwolf.WaitUntil(() => direwolf.Text.Contains("N0CALL>TEST"));
        }

        var received = (MessageStream)port.Receive(Call("receive", new RealStream([])), Play, CancellationToken.None);
        port.Transmit(Call("transmit", new ByteStream(Convert.FromHexString(Escaped))), CancellationToken.None);
        string Heard() => OutsideProgram.Run(
            In(scratch, "sox -t s16 -r 44100 -c 1 sent.raw sent.wav pad 0 0.1 && atest -h sent.wav")).Output;
        direwolf.WaitUntil(() => Heard().Contains("1 packets decoded"));
        port.Close();

        Assert.That(received.Json!.ToJsonString(), Is.EqualTo($"[\"{Frame}\"]"));
        Assert.That(Heard(), Does.Contain("41 c0 db 42"));
    }

    private static ProcessStartInfo In(ScratchFolder scratch, string script) =>
        new("sh", ["-c", script]) { WorkingDirectory = scratch.Root };

    private static FunctionCall Call(string function, DataStream input) =>
        BuiltInSystems.Catalog.Function($"kiss-tnc/{function}").Call(input, []);
}
