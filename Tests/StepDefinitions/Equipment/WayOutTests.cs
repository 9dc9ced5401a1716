using System.Diagnostics;
using TestBench.Cli;
using TestBench.Drivers;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems;
using TestBench.Runner.Execution;
using TestBench.Tests.Support;

namespace TestBench.Tests.StepDefinitions.Equipment;

/// <summary>Ways out of a run while the radio is keyed and its supply on.</summary>
internal sealed class WayOutTests
{
    private const string Keyed = """
        Given the supply gives 3.6 V
        And afterwards "radio" is sent "AT+TX=0"
        When "radio" is sent "AT+TX=1"

        """;

    private enum Mishap
    {
        Fails,
        TimesOutOnce,
        FallsSilent,
        DropsConnection,
        IsUnplugged,
        Interrupted,
    }

    [Test]
    public void A_disturbed_run_ends_safe_or_says_that_it_may_not_have([Range(1, 12)] int seed) => Disturb(seed);

    [Test]
    [Explicit("Minutes. It gives the figures in docs/equipment/console.md.")]
    public void So_do_200() =>
        TestContext.Out.WriteLine(string.Join('\n', Enumerable.Range(1, 200).Select(Disturb).CountBy(end => end)));

    [TestCase("INT", null)]
    [TestCase("TERM", "stays-keyed")]
    public void A_signal_unkeys_the_radio_or_the_report_says_so(string signal, string? fault)
    {
        using var rig = new StockRig(fault);
        List<string> heard = [];
        rig.Stock.Console.Quirk = command =>
        {
            heard.Add(command);
            return true;
        };
        rig.WriteRig();
        rig.WriteFeature($"{Keyed}And the bench waits 100 s\nThen its reply contains \"OK\"");

        // A shell's background job, as the tests may be, hands down an ignored SIGINT.
        string[] command = ["--default-signal=INT", .. TestBenchCli.Command, "run", "my.feature", "--out", "out"];
        using var run = new BackgroundProgram(new ProcessStartInfo("env", command) { WorkingDirectory = rig.Folder.Root });
        run.WaitUntil(() => rig.Stock.Radio.IsKeyed);
        run.Signal(signal);

        Assert.That(run.ExitCode(), Is.EqualTo(2), run.Text);
        Assert.That(heard.SkipWhile(each => each != "AT+TX=1").Count(each => each == "AT+TX=0"), Is.AtLeast(2));
        Assert.That(rig.Stock.Supply.IsOn, Is.False);
        bool warns = File.ReadAllText(rig.Folder.PathOf("out/report.html")).Contains("RF may still be on");
        Assert.That(warns, Is.EqualTo(fault is not null));
    }

    // The radio is looked at before its supply goes off, which would unkey it anyway.
    private static string Disturb(int seed)
    {
        var random = new SeededRandom(seed);
        var mishap = (Mishap)(seed % 6);
        using var rig = new StockRig(mishap == Mishap.Fails ? new[] { "weak", "hungry", "stays-keyed" }[random.Next(3)] : null);
        using var interruption = new CancellationTokenSource();
        Arrange(rig, mishap, random, interruption);
        rig.Json = rig.Json.Replace("\"driver\":", "\"timeout\": \"300 ms\", \"driver\":");
        string feature = rig.WriteFeature(
            $"{Keyed}Then the output power is 14 ± 1.5 dBm\nAnd the supply current is at most 120 mA");
        var context = new RunContext(Rig.Load(rig.WriteRig(), BuiltInSystems.Catalog), seed, interruption.Token);
        using var device = new DeviceUnderTest(context.Rig);
        try
        {
            device.Identify(interruption.Token);
            new ScenarioRunner(BuiltIn.Library.Vocabulary).Run(context, device, Scenarios.Of(feature).Single());
        }
        catch (Exception e) when (e is OperationCanceledException or BenchException)
        {
            // The run ends here, as the tool's does.
        }

        bool isKeyed = rig.Stock.Radio.IsKeyed;
        string report = string.Join('\n', device.Close());
        bool isOn = rig.Stock.Supply.IsOn;
        Assert.That(!isKeyed || report.Contains("RF may still be on"), $"seed {seed}, {mishap}: keyed; {report}");
        Assert.That(!isOn || report.Contains("output may still be on"), $"seed {seed}, {mishap}: supply on; {report}");
        return $"{(isKeyed || isOn ? "unsafe" : "safe")}, {(report.Length > 0 ? "warned" : "no warning")}";
    }

    // The mishap strikes the radio, the supply or the analyzer, at one of the messages that it gets in a whole run.
    private static void Arrange(StockRig rig, Mishap mishap, SeededRandom random, CancellationTokenSource interruption)
    {
        int victim = random.Next(3);
        int left = random.Next(new[] { 5, 40, 40 }[victim]);
        bool GetsThrough()
        {
            int since = -left--;
            switch (mishap)
            {
                case Mishap.TimesOutOnce when since == 0:
                case Mishap.FallsSilent when since >= 0:
                    return false;
                case Mishap.DropsConnection when since == 0:
                case Mishap.IsUnplugged when since >= 0:
                    throw new BenchException("unplugged");
                case Mishap.Interrupted when since == 0:
                    interruption.Cancel();
                    return true;
                default:
                    return true;
            }
        }

        if (victim == 0)
        {
            rig.Stock.Console.Quirk = _ => GetsThrough();
        }
        else if (victim == 1)
        {
            rig.Stock.Supply.Hears = _ => GetsThrough();
        }
        else
        {
            rig.Stock.Analyzer.Hears = _ => GetsThrough();
        }
    }
}
