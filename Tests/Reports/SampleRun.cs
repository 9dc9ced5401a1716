using TestBench.Reports.Evidence;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;

namespace TestBench.Tests.Reports;

/// <summary>Small made-up records, for the tests of everything that is rendered from one.</summary>
internal static class SampleRun
{
    /// <summary>Markup, a formula, terminal and bidirectional controls, and half a surrogate pair.</summary>
    public const string Hostile = "=1+1 <script>alert(\"x\")</script>&amp; ]]> \u001b[31m\0\u202e\ud800\r\nsecond, line";

    public static readonly DateTimeOffset Start = new(2026, 3, 2, 9, 0, 0, TimeSpan.Zero);

    public static Measurement Measure(double value, double expanded = 0, string name = "EVM", double limit = 5)
    {
        var uncertainty = expanded == 0 ? Uncertainty.Exact(value) : Uncertainty.Expanded(value, expanded);
        return new Measurement
        {
            Name = name,
            Value = value,
            Unit = "%",
            Limit = Limit.AtMost(limit),
            Uncertainty = uncertainty,
            Basis = "bench convention",
            Verdict = DecisionRule.Default.Decide(value, uncertainty, Limit.AtMost(limit)),
        };
    }

    /// <summary>One example row of requirement REQ-01.</summary>
    public static ScenarioRecord Row(int row, params Measurement[] measurements)
    {
        var verdict = measurements.Select(m => m.Verdict).Combine();
        return new ScenarioRecord
        {
            Id = $"row{row}",
            Suite = "demo",
            Feature = "Modulation accuracy",
            Name = "The constellation is clean",
            Example = [new("row", $"{row}")],
            File = "demo/accuracy.feature",
            Line = 10 + row,
            Requirements = ["REQ-01"],
            Source = "Table I",
            Verdict = verdict,
            Started = Start.AddSeconds(row),
            DurationSeconds = 0.5,
            Steps = [new("Then", "its EVM is at most 5 %", 8, verdict, 0.5, measurements)],
            Routes = [new("demo/tx", "M=8", "board", Simulated: false)],
            Repeat = "testbench run demo --seed 7",
        };
    }

    public static ScenarioRecord Row(int row, Verdict verdict) => verdict switch
    {
        Verdict.Pass => Row(row, Measure(3, 0.2)),
        Verdict.Fail => Row(row, Measure(7, 0.2) with { Detail = "worst at symbol 17" }),
        Verdict.Inconclusive => Row(row, Measure(4.9, 0.2)),
        _ => Row(row) with
        {
            Verdict = verdict,
            Message = verdict == Verdict.Error ? "the link was lost" : "the rig binds no route",
        },
    };

    public static ScenarioRecord[] Rows(params Verdict[] verdicts) => [.. verdicts.Select((verdict, row) => Row(row, verdict))];

    public static RunHeader Header(int rows) => new()
    {
        Id = "20260302-090000-5e1f",
        ToolVersion = "0.1.0",
        Seed = 7,
        Started = Start,
        Lab = new Dictionary<string, string> { ["name"] = "Bench 2" },
        Device = new Dictionary<string, string> { ["name"] = "Codec", ["serial"] = "0007" },
        Equipment = [new("board", "link", Simulated: false, "codec 1.4")],
        Inputs =
            [InputFile.Of("demo/accuracy.feature", InputKind.Feature, InputOrigin.Released, "Feature: Modulation accuracy\n")],
        Suites = [new(
            "demo", "Demonstration", "US 5,233,630", null, [new("REQ-01", "Modulation is accurate", rows)],
            [new("1-3", ["REQ-01"])])],
        PlannedScenarios = [.. Enumerable.Range(0, rows).Select(row => $"row{row}")],
    };

    public static RunRecord RunOf(params ScenarioRecord[] scenarios) => RunOf(Header(scenarios.Length), scenarios);

    public static RunRecord RunOf(RunHeader header, params ScenarioRecord[] scenarios) =>
        RunRecord.From(header, scenarios, [], Start.AddMinutes(1));

    /// <summary>A run with <see cref="Hostile"/> wherever a user or a device can put text.</summary>
    public static (RunHeader Header, ScenarioRecord Scenario) HostileRun()
    {
        var texts = new Dictionary<string, string> { ["name"] = Hostile, [Hostile] = Hostile };
        var scenario = Row(0, Measure(7, name: Hostile) with { Detail = Hostile, Unit = Hostile, Basis = Hostile }) with
        {
            Name = Hostile,
            Example = [new(Hostile, Hostile)],
            Message = Hostile,
            Source = Hostile,
            Requirements = [Hostile],
            Repeat = Hostile,
            Warnings = [Hostile],
            Remarks = [Hostile],
            Conditions = [new(Hostile, Hostile)],
            Plots = [new(
                Hostile, Hostile, Hostile,
                [new(Hostile, SeriesStyle.Line, [0, 1], [0, 1]), new("b", SeriesStyle.Dots, [0], [1])])],
        };
        var header = Header(1) with
        {
            Device = texts,
            Lab = texts,
            Customer = texts,
            Filter = Hostile,
            Equipment = [new(Hostile, "link", false, Hostile)],
        };
        return (header, scenario);
    }

    public static Capture CaptureOf(string name, int bytes) => new(name, bytes, () => [.. Enumerable.Repeat((byte)'1', bytes)]);

    public static RunRecord Write(string path, RunHeader header, IEnumerable<ScenarioRecord> scenarios, SigningKey? key = null)
    {
        using var folder = RunFolder.Create(path, header);
        foreach (var scenario in scenarios)
        {
            folder.Append(scenario, [CaptureOf("output.bits", 16)]);
        }

        return folder.Finish([], key);
    }
}
