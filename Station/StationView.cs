using TestBench.Drivers.Rigs;

namespace TestBench.Station;

/// <summary>All that the page shows. It keeps nothing itself, so a reload or a second tab loses nothing.</summary>
/// <param name="Version">Rises with every change.</param>
/// <param name="Unit">The unit under test, or else the last one.</param>
internal sealed record StationView(
    long Version, string Product, string Specification, bool IsChecking, RigHealth Health, IReadOnlyList<string> Notices,
    YieldView? Yield, UnitView? Unit);

internal sealed record RigHealth(DateTimeOffset Checked, IReadOnlyList<RigFinding> Findings);

internal sealed record YieldView(int Units, int Passed);

/// <param name="Tone">running, aborted, or the tone of a <see cref="Standing"/>.</param>
/// <param name="Word">What is read across the room.</param>
internal sealed record UnitView(string Serial, string Tone, string Word, string Detail, bool Simulated)
{
    public bool IsRunning { get; init; }

    public int Done { get; init; }

    public int Total { get; init; }

    public double? SecondsLeft { get; init; }

    public PromptView? Prompt { get; init; }

    /// <summary>Faults of the run as a whole, such as RF that may still be on.</summary>
    public IReadOnlyList<string> Hazards { get; init; } = [];

    public IReadOnlyList<string> Caveats { get; init; } = [];

    /// <summary>The first of what did not pass, the gravest first.</summary>
    public IReadOnlyList<ResultLine> Problems { get; init; } = [];

    public int MoreProblems { get; init; }

    /// <summary>The newest first.</summary>
    public IReadOnlyList<ResultLine> Latest { get; init; } = [];

    /// <summary>The addresses of the plots.</summary>
    public IReadOnlyList<string> Plots { get; init; } = [];

    /// <summary>The address of the run's folder, once it has its reports.</summary>
    public string? Folder { get; init; }
}

/// <param name="Words">The answers, as buttons; none if a reading is wanted.</param>
internal sealed record PromptView(string Id, string Text, string Hint, IReadOnlyList<string> Words);

/// <summary>One measurement, or the reason why a scenario has none.</summary>
internal sealed record ResultLine(Verdict Verdict, string Name, string? Value, string? Limit, string Scenario, string? Detail)
{
    public static IEnumerable<ResultLine> Of(ScenarioRecord scenario)
    {
        string title = $"{string.Join(' ', scenario.Requirements.Where(id => id != scenario.Name))} {scenario.Title()}".Trim();
        var lines = scenario.Measurements().Select(measurement => Of(measurement, title));
        return scenario.Message is { } message
            ? lines.Append(new ResultLine(scenario.Verdict, Wording.Start(Wording.Lines(message), 600), null, null, title, null))
            : lines;
    }

    private static ResultLine Of(Measurement measurement, string scenario)
    {
        // The record holds an operator's "pass" as a 1.
        bool isConfirmation = measurement is { ByOperator: true, Unit: "", Limit: { Min: 1, Max: 1 } };
        string value = isConfirmation ? (measurement.Value == 1 ? "yes" : "no") : Wording.Value(measurement);
        string limit = isConfirmation ? "yes" : Wording.Limit(measurement);
        string? detail = measurement.Verdict == Verdict.Pass ? null : Wording.Notes(measurement);
        return new ResultLine(measurement.Verdict, measurement.Name, value, limit, scenario, detail);
    }
}

/// <param name="Folder">The address of its reports; null if it has none.</param>
internal sealed record PastRun(
    string Serial, DateTimeOffset Started, string Tone, string Word, bool Simulated, string Failed, string? Folder);
