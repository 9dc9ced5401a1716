using System.Text.Json.Serialization;

namespace TestBench.Reports.Record;

/// <summary>A whole run, as in run.json. Every output takes its verdicts from here, so they always agree.</summary>
internal sealed class RunRecord
{
    public const int CurrentFormat = 1;

    private RunRecord(
        RunHeader header, List<ScenarioRecord> scenarios, List<string> problems, DateTimeOffset finished,
        List<Resumption> resumptions)
    {
        Resumptions = resumptions;
        Header = header;
        Scenarios = scenarios;
        Problems = problems;
        Finished = finished;
        MissingScenarios = [.. header.PlannedScenarios.Except(scenarios.Select(scenario => scenario.Id))];
        Requirements = RequirementResult.Of(header, scenarios);
        Coverage = Coverage.Of(Requirements);

        var verdict = scenarios.Select(scenario => scenario.Verdict).Combine();
        Verdict = problems.Count > 0 || MissingScenarios.Count > 0 ? new[] { verdict, Verdict.Error }.Combine() : verdict;
        Caveats = [.. RunCaveats.Of(this)];
    }

    public int Format { get; } = CurrentFormat;

    public Verdict Verdict { get; }

    public Coverage Coverage { get; }

    [JsonIgnore]
    public Standing Standing => new(Verdict, InPart: !Coverage.Whole);

    /// <summary>The verdict as every output puts it first, such as "PASS IN PART: 1 of 14 requirements, 0 in full".</summary>
    public string Headline => Standing.Word().ToUpperInvariant() + (Standing.IsPassInPart ? $": {Coverage}" : "");

    public long Seed => Header.Seed;

    /// <summary>The reference modem or simulated equipment answered somewhere, so this is no certificate of hardware.</summary>
    public bool Simulated => Scenarios.Any(scenario => scenario.Routes.Any(route => route.Simulated))
        || (Header.Equipment.Count > 0 && Header.Equipment.All(equipment => equipment.Simulated));

    public DateTimeOffset Finished { get; }

    /// <summary>The sentences that every output shows on its face.</summary>
    public IReadOnlyList<string> Caveats { get; }

    /// <summary>Faults of the run as a whole, such as a failed teardown.</summary>
    public IReadOnlyList<string> Problems { get; }

    public IReadOnlyList<RequirementResult> Requirements { get; }

    public RunHeader Header { get; }

    public IReadOnlyList<Resumption> Resumptions { get; }

    /// <summary>The IDs of scenarios that were planned and have no result.</summary>
    public IReadOnlyList<string> MissingScenarios { get; }

    /// <summary>In planned order.</summary>
    public IReadOnlyList<ScenarioRecord> Scenarios { get; }

    public static RunRecord From(
        RunHeader header,
        IEnumerable<ScenarioRecord> scenarios,
        IReadOnlyList<string> problems,
        DateTimeOffset finished,
        IEnumerable<Resumption>? resumptions = null)
    {
        var place = header.PlannedScenarios.Distinct().Index().ToDictionary(planned => planned.Item, planned => planned.Index);
        List<ScenarioRecord> ordered = [.. scenarios.OrderBy(scenario => place.GetValueOrDefault(scenario.Id, int.MaxValue))];

        // Both results stay, so that a second attempt can never hide a failure.
        var repeated = ordered.GroupBy(scenario => scenario.Id).Where(same => same.Count() > 1)
            .Select(same => $"The scenario \"{same.First().Title()}\" was recorded {same.Count()} times.");
        return new RunRecord(header, ordered, [.. problems.Concat(repeated).Distinct()], finished, [.. resumptions ?? []]);
    }

    /// <summary>For formats that know only test cases: an untested one for each requirement without a scenario.</summary>
    public IEnumerable<ScenarioRecord> RequirementsWithoutScenario() =>
        from requirement in Requirements
        where requirement.Specified == 0
        select new ScenarioRecord
        {
            Id = $"{requirement.Suite}/{requirement.Id}",
            Suite = requirement.Suite,
            Feature = "Requirements without a scenario",
            Name = requirement.Title,
            File = "suite.json",
            Line = 1,
            Requirements = [requirement.Id],
            Verdict = Verdict.NotTested,
            Message = "no scenario tests this requirement",
            Started = Finished,
            DurationSeconds = 0,
            Repeat = "",
        };

    /// <summary>
    /// Why the run as a whole cannot pass, whatever its scenarios found; null if nothing stands in the way. Formats that
    /// know only test cases show it as one more, broken case, so that such a run never looks green in them.
    /// </summary>
    public string? Breakdown()
    {
        List<string> causes = [.. Problems];
        if (MissingScenarios.Count > 0)
        {
            causes.Add($"{Wording.Count(MissingScenarios.Count, "planned scenario")} did not run.");
        }

        if (Verdict == Verdict.NotTested)
        {
            causes.Add("Nothing was tested.");
        }

        return causes.Count == 0 ? null : Wording.Lines(string.Join('\n', causes));
    }
}

/// <summary>A run that had stopped was taken up again.</summary>
/// <param name="EarlierProblems">What the run had reported when it stopped; empty if it was killed.</param>
internal sealed record Resumption(DateTimeOffset At, IReadOnlyList<string> EarlierProblems);
