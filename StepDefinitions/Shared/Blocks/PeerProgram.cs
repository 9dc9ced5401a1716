using System.ComponentModel;
using System.Text;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Devices;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>An outside program that judges the device's signal. Without it, the scenario is <c>not-tested</c>.</summary>
/// <param name="package">The Debian package that holds it.</param>
internal sealed class PeerProgram(string program, string package)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    /// <summary>Feeds the program on its standard input, and returns what it prints.</summary>
    public string Run(Trial trial, byte[] input, params string[] arguments)
    {
        try
        {
            using var child = new ChildProgram(program, arguments, Path.GetTempPath(), input);
            return Encoding.UTF8.GetString(child.Finish(Patience, trial.Cancellation));
        }
        catch (BenchException e) when (e.InnerException is Win32Exception)
        {
            throw new NotTestedException($"this scenario needs {program} on the PATH; on Debian, install the package {package}");
        }
    }
}
