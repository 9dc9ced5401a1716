using TestBench.Reports.Evidence;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Cli;

internal sealed class ResumeTests
{
    private const string Rig = """
        { "device": { "serial": "7" }, "equipment": { "s": { "driver": "simulated" } }, "functions": { "*": "s" } }
        """;

    // Some rows pass and some fail.
    private static readonly string Feature = $"""
        Feature: Many rows
          Scenario Outline: Errors
            Given 10000 random data bits encoded for 8-PSK
            And the channel adds noise at 5 dB Eb/N0
            When the device decodes the signal
            Then it makes at most 12 bit errors
            Examples:
              | row |
        {string.Concat(Enumerable.Range(0, 400).Select(row => $"| {row} |\n"))}
        """;

    [Test]
    public void Killed_twenty_times_a_run_ends_as_an_unbroken_one()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("rig.json", Rig);
        var unbroken = Scenarios.Run(Scenarios.Of(scratch.Write("my.feature", Feature)), seed: 9);
        var random = new Random(1);
        string[] arguments = ["run", "my.feature", "--rig", "rig.json", "--seed", "9", "--out", "run"];
        for (int kill = 0; kill < 20; kill++, arguments = ["run", "--resume", "run"])
        {
            using var tool = OutsideProgram.Start(TestBenchCli.StartInfo(scratch, arguments));
            for (int lines = random.Next(1, 12); lines > 0 && tool.StandardOutput.ReadLine() is not null; lines--)
            {
                Thread.SpinWait(random.Next(20_000));
            }

            tool.Kill();
            tool.WaitForExit();
            Assert.That(tool.StandardError.ReadToEnd(), Is.Empty);
        }

        scratch.Write("rig.json", Rig.Replace("7", "8"));
        var refused = scratch.TestBench(arguments);
        Assert.That(refused.ExitCode, Is.EqualTo(2));
        Assert.That(refused.Errors, Does.Contain("serial was \"7\" and is now \"8\"").And.Contain("rig.json has changed"));

        scratch.Write("rig.json", Rig);
        Assert.That(scratch.TestBench(arguments).ExitCode, Is.EqualTo(1));
        var resumed = RunFolder.Read(scratch.PathOf("run"));
        Assert.That(resumed.Scenarios.Select(Result), Is.EqualTo(unbroken.Select(Result)));
        Assert.That(resumed.Resumptions, Is.Not.Empty);
        Assert.That(Verification.Of(scratch.PathOf("run")).Findings, Is.Empty);

        static (string, Verdict, double) Result(ScenarioRecord record) =>
            (record.Id, record.Verdict, record.Measurements().Single().Value);
    }
}
