using TestBench.Cli;
using TestBench.Drivers.Instruments.Link;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;
using TestBench.Runner.Planning;
using TestBench.Runner.Specifications;
using TestBench.Tests.Support;

namespace TestBench.Tests.Runner;

internal sealed class PlanningTests
{
    private const string Wait = "And the bench waits 3600 s\n";

    [TestCase("s8 s16 f32", 16384, 4)]
    [TestCase(null, 128, 1)]
    public void The_plan_counts_the_bytes_that_the_run_then_moves(string? words, int payloadBytes, int window)
    {
        using var board = new CountedBoard(words, payloadBytes: payloadBytes, window: window);
        using var scratch = new ScratchFolder();
        string feature = scratch.Write("my.feature", Feature(Encodes("Short", 30), """
            Scenario: As many trials as the error rate needs
            Given an error rate may take up to 1000000 bits to decide
            And 2000 symbols of random data encoded for 8-PSK
            And the channel adds noise at 6 dB Eb/N0
            When the device decodes the signal with auto=off
            Then the bit error rate is at most 1e-2
            """));
        string rig = scratch.Write("rig.json", board.Rig);

        long planned = Plan(board.Rig, feature).Forecasts.Sum(forecast => forecast.Bytes);
        long start = board.Bytes;
        Scenarios.Run(Scenarios.Of(feature).Take(1), rig);
        long ofOpening = board.Bytes - start;
        Scenarios.Run(Scenarios.Of(feature), rig);

        Assert.That(board.Bytes - start - (2 * ofOpening), Is.EqualTo(planned).Within(2).Percent);
    }

    [Test]
    public void The_time_on_a_line_is_that_of_its_bytes_and_its_turns()
    {
        var request = new LinkRequest(CallOptions.None, Begin: new byte[22], Input: new byte[1008]);

        var traffic = LinkTraffic.Of(new LinkProfile([], Window: 1, MaxPayloadBytes: 512), request, outputBytes: 600);

        // BEGIN and three exchanges: two for the input, of which the last brings output, and one for the rest.
        Assert.That(traffic.Bytes, Is.EqualTo(22 + 18 + 1008 + 600 + (3 * 28)));
        Assert.That(traffic.SecondsAt(new LineSpeed(1000, TurnSeconds: 0.5)), Is.EqualTo(1.732 + 2).Within(1e-9));
    }

    [Test]
    public void A_plan_reaches_no_equipment_but_says_what_the_rig_lacks()
    {
        using var scratch = new ScratchFolder();
        string program = System.Text.Json.JsonSerializer.Serialize(new[] { "touch", scratch.PathOf("ran") });
        string rig = $$"""
            {
              "equipment": { "model": { "driver": "process", "command": {{program}} } },
              "functions": { "psk-tcm/encode": "model" }
            }
            """;
        string feature = scratch.Write("my.feature", Feature(
            Encodes("Bound", 30),
            Encodes("Unbound", 30).Replace("encode", "map").Replace("30 random data bits", "the symbols 1, 2"),
            Encodes("Supplied", 30, "And the supply gives 3 V\n"),
            Encodes("Slow", 30, Wait)));

        var forecasts = Plan(rig, feature).Forecasts;

        Assert.That(
            forecasts.Select(each => each.Reason),
            Is.EqualTo([null, "the rig binds no equipment to psk-tcm/map", "the rig has no supply (scpi-supply)", null]));
        Assert.That(forecasts[0].Untimed, Is.EqualTo(["model"]));
        Assert.That(forecasts[3].Seconds, Is.EqualTo(3600));
        Assert.That(File.Exists(scratch.PathOf("ran")), Is.False);
    }

    [Test]
    public void Quick_scenarios_come_first_but_none_passes_a_file_that_works_equipment()
    {
        using var board = new CountedBoard();
        using var scratch = new ScratchFolder();
        scratch.Write("a.feature", Feature(Encodes("3", 30_000), Encodes("2", 3000)));
        scratch.Write("b.feature", Feature(Encodes("1", 300)));
        scratch.Write("c.feature", Feature(Encodes("4", 3000), Encodes("5", 300, Wait), Encodes("6", 30)));
        scratch.Write("d.feature", Feature(Encodes("8", 3000), Encodes("7", 30)));

        var forecasts = Plan(board.Rig, scratch.Root).Forecasts;

        Assert.That(string.Concat(forecasts.Select(each => each.Scenario.Name)), Is.EqualTo("12345678"));
    }

    [Test]
    public void The_time_left_follows_the_measured_speed_and_not_the_stated_one()
    {
        var scenarios = Scenarios.Of("psk-tcm");
        Forecast Of(int index, long bytes, int calls) =>
            new(scenarios[index]) { Bytes = bytes, Calls = calls, RouteSeconds = bytes / 1e5 };
        Forecast[] forecasts = [Of(0, 1000, 50), Of(1, 2_000_000, 1), Of(2, 9_000_000, 100)];
        var timeLeft = new TimeLeft(forecasts);
        var passed = Scenarios.Run(scenarios.Take(1)).Single();
        Assert.That(timeLeft.Estimate(), Is.Null);

        // The route really takes 1e4 bytes a second, and 0.1 s a call.
        timeLeft.Note(passed with { DurationSeconds = 5.1 });
        timeLeft.Note(passed with { Id = scenarios[1].Id, DurationSeconds = 200.1 });

        Assert.That(timeLeft.Estimate()!.Value.TotalSeconds, Is.EqualTo(910).Within(1).Percent);
    }

    [Test]
    public void The_tool_plans_and_then_stops_at_the_first_failure()
    {
        using var board = new CountedBoard(fault: "constant");
        using var scratch = new ScratchFolder();
        scratch.Write("benchrig.json", board.Rig);
        scratch.Write("my.feature", Feature(Encodes("Long", 30_000), Encodes("Short", 300), Encodes("Middle", 3000)));

        var plan = scratch.TestBench("run", "my.feature", "--plan", "--json");
        Assert.That(plan.ExitCode, Is.Zero, $"{plan}");
        Assert.That((int)System.Text.Json.Nodes.JsonNode.Parse(plan.Output)!["testable"]!, Is.EqualTo(3));
        Assert.That(Directory.Exists(scratch.PathOf("runs")), Is.False);

        var run = scratch.TestBench("run", "my.feature", "--fail-fast", "--out", "run");
        var record = TestBench.Reports.Folder.RunFolder.Read(scratch.PathOf("run"));
        Assert.That(run.ExitCode, Is.EqualTo(1), $"{run}");
        Assert.That(run.Output, Does.Contain("Stopped at the first failure (--fail-fast): 2 of 3 planned scenarios did not run"));
        Assert.That(record.Scenarios.Select(scenario => scenario.Name), Is.EqualTo(["Short"]));
        Assert.That(record.Header.PlannedScenarios[1], Is.EqualTo(record.Scenarios[0].Id));
        Assert.That(record.Coverage.Whole, Is.False);
    }

    private static string Feature(params string[] scenarios) => $"@psk-tcm\nFeature: Mine\n{string.Join('\n', scenarios)}\n";

    private static string Encodes(string title, int bits, string more = "") =>
        $"Scenario: {title}\nGiven {bits} random data bits\n{more}When the device runs psk-tcm/encode\n"
        + "Then the output equals the reference's";

    private static RunPlan Plan(string rig, string target) => RunPlan.Make(
        new RunContext(Rig.Parse(rig, BuiltInSystems.Catalog), Seed: 1),
        new Selection(BuiltIn.Library, new RunRequest([target])));
}
