using System.Diagnostics;
using TestBench.Cli;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Simulators;
using TestBench.Engine.Systems;
using TestBench.Reports.Folder;
using TestBench.Tests.Support;

namespace TestBench.Tests.Cli;

/// <summary>Ways out of a run while the generator's RF is on.</summary>
internal sealed class SafetyTests
{
    [Test]
    public void Ctrl_C_switches_RF_off_and_the_record_names_the_instruments()
    {
        using var bench = NewBench();
        using var scratch = new ScratchFolder();
        using var run = StartPlaying(bench, scratch);

        run.Signal("INT");

        Assert.That(run.ExitCode(), Is.EqualTo(2), run.Text);
        Assert.That(bench.Generator.RfOn, Is.False);
        var record = RunFolder.Read(scratch.PathOf("out"));
        Assert.That(record.Problems, Is.Empty);
        Assert.That(
            record.Header.Equipment.Single(item => item.Name == "generator").Identity, Does.Contain("vector signal generator"));
    }

    [Test]
    public void A_generator_that_cannot_be_switched_off_stands_in_the_report()
    {
        using var bench = NewBench();
        using var scratch = new ScratchFolder();
        using var run = StartPlaying(bench, scratch);
        bench.Generator.Quirk = (_, _) => throw new BenchException("unplugged");

        run.Signal("TERM");

        Assert.That(run.ExitCode(), Is.EqualTo(2), run.Text);
        Assert.That(run.Text, Does.Contain("RF may still be on"));
        Assert.That(File.ReadAllText(scratch.PathOf("out/report.html")), Does.Contain("RF may still be on"));
    }

    [Test]
    public void A_run_holds_its_equipment_until_it_is_killed_and_the_next_switches_RF_off()
    {
        using var bench = NewBench();
        using var scratch = new ScratchFolder();
        using var run = StartPlaying(bench, scratch);
        using var next = new DeviceUnderTest(Rig.Load(scratch.PathOf("benchrig.json"), BuiltInSystems.Catalog));
        Assert.That(() => next.Identify(), Throws.TypeOf<BenchException>().With.Message.Contains("in use by another"));

        run.Signal("KILL");
        run.ExitCode();

        Assert.That(bench.Generator.RfOn);
        next.Identify();
        Assert.That(bench.Generator.RfOn, Is.False);
    }

    // This dialect keeps RF on for the waveform's whole length.
    private static SimulatedBench NewBench() =>
        new(BuiltInSystems.Catalog, dialect: GeneratorDialect.Keysight) { UsePtys = false };

    private static BackgroundProgram StartPlaying(SimulatedBench bench, ScratchFolder scratch)
    {
        scratch.Write("benchrig.json", new SimulatedRigs(bench).Radio);
        scratch.Write("long.feature", """
            Feature: Long
            Scenario: Twenty seconds on the air
              Given 192000 random data bits
              And the reference runs c4fm-cqpsk/tx
              When the device runs c4fm-cqpsk/rx
              Then it makes no bit error
            """);

        // A shell's background job, as the tests may be, hands down an ignored SIGINT.
        var run = new BackgroundProgram(
            new ProcessStartInfo("env", ["--default-signal=INT", .. TestBenchCli.Command, "run", "long.feature", "--out", "out"])
            {
                WorkingDirectory = scratch.Root,
            });
        run.WaitUntil(() => bench.Generator.RfOn);
        return run;
    }
}
