using TestBench.Reports.Record;

namespace TestBench.Reports.Regression;

/// <summary>What changed from one run to another.</summary>
internal sealed class RunComparison
{
    private readonly List<Change> _changes = [];
    private readonly Dictionary<string, ScenarioRecord> _old;
    private readonly MarginShifts _margins;

    public RunComparison(RunRecord before, RunRecord after)
    {
        (Before, After) = (before, after);
        _margins = new MarginShifts(sameStimulus: before.Seed == after.Seed);
        _old = ById(before);
        var now = ById(after);
        foreach (var scenario in now.Values)
        {
            CompareScenario(_old.GetValueOrDefault(scenario.Id), scenario);
        }

        foreach (var dropped in _old.Values.Where(
            scenario => scenario.Verdict != Verdict.NotTested && !now.ContainsKey(scenario.Id)))
        {
            _changes.Add(Change.Of(ChangeKind.LostCoverage, dropped, $"was {dropped.Verdict.Word()}, now not run"));
        }

        _changes.AddRange(SpecificationEdits.Between(before, after));
        if (after.Breakdown() is { } breakdown)
        {
            _changes.Add(new Change(ChangeKind.NewFailure, "The run as a whole", breakdown));
        }

        Changes = [.. _changes.Concat(_margins.Changes()).OrderBy(change => change.Kind)];
    }

    public RunRecord Before { get; }

    public RunRecord After { get; }

    /// <summary>Regressions first.</summary>
    public IReadOnlyList<Change> Changes { get; }

    public bool Regressed => Changes.Any(change => change.IsRegression);

    /// <summary>A fail for a regression. Inconclusive if the two runs did not hold the device to the same tests.</summary>
    public Verdict Verdict =>
        Regressed ? Verdict.Fail : Changes.Any(change => change.IsEdit) ? Verdict.Inconclusive : Verdict.Pass;

    public string Conclusion => $"{Finding}. The new run's verdict is {After.Standing.Word()}.";

    private string Finding => Verdict switch
    {
        Verdict.Fail => Wording.Count(Changes.Count(change => change.IsRegression), "regression"),
        Verdict.Inconclusive => "Not comparable: the specification was edited between the runs, which can hide a regression",
        _ => $"No regression in {Wording.Count(_margins.Count, "measurement")}",
    };

    /// <summary>What a reader must know to weigh the changes, or their absence.</summary>
    public IEnumerable<string> Notes()
    {
        var old = RunFacts.All(Before).ToLookup(fact => fact.Name, fact => fact.Value);
        var setup = RunFacts.All(After).Where(fact => fact.Name is not ("Run" or "Verdict" or "Started" or "Finished" or "Seed"));
        foreach (var (name, value) in setup.Where(fact => !old[fact.Name].Contains(fact.Value)))
        {
            yield return Wording.Plain($"{name}: {old[name].FirstOrDefault() ?? "none"} → {value}");
        }

        foreach (var suite in After.Header.Suites.Where(suite => Before.Header.Suites.Any(each => each.Id == suite.Id)))
        {
            if (EditionOf(Before, suite.Id) != EditionOf(After, suite.Id))
            {
                yield return Wording.Plain($"{suite.Id}: edition {EditionOf(Before, suite.Id)} → {EditionOf(After, suite.Id)}");
            }
        }

        foreach (string caveat in After.Caveats)
        {
            yield return Wording.Plain(caveat);
        }

        if (_margins.Unjudged > 0)
        {
            yield return $"Not judged: {Wording.Count(_margins.Unjudged, "exact figure")} moved, but so did the seed. "
                + $"Run with --seed {Before.Seed} to compare them.";
        }
    }

    private static Dictionary<string, ScenarioRecord> ById(RunRecord run) =>
        run.Scenarios.GroupBy(scenario => scenario.Id)
            .ToDictionary(same => same.Key, same => same.MinBy(scenario => scenario.Verdict)!);

    private static int EditionOf(RunRecord run, string suite) =>
        run.Header.Suites.FirstOrDefault(each => each.Id == suite)?.Edition ?? 1;

    // Both runs have the suite as it was released, but in two editions.
    private bool IsOtherEdition(ScenarioRecord scenario) =>
        EditionOf(Before, scenario.Suite) != EditionOf(After, scenario.Suite)
        && After.Header.Inputs.Any(input => input.Name == scenario.File && input.Origin == InputOrigin.Released);

    private bool HasOtherSteps(ScenarioRecord scenario) =>
        !_old[scenario.Id].Steps.Select(step => step.Text).SequenceEqual(scenario.Steps.Select(step => step.Text));

    private void CompareScenario(ScenarioRecord? old, ScenarioRecord now)
    {
        var was = old?.Verdict ?? Verdict.NotTested;
        ChangeKind? kind = (was, now.Verdict) switch
        {
            _ when was == now.Verdict => null,
            (_, Verdict.NotTested) => ChangeKind.LostCoverage,
            (Verdict.NotTested, Verdict.Pass) => ChangeKind.NewCoverage,
            (_, Verdict.Pass) => ChangeKind.Fixed,
            (Verdict.Fail, Verdict.Error) => ChangeKind.LostCoverage,
            _ => now.Verdict < was ? ChangeKind.NewFailure : null,
        };
        if (kind is not null)
        {
            string reason = now.Verdict == Verdict.Pass ? "" : $": {Wording.Reason(now)}";
            _changes.Add(Change.Of(kind.Value, now, $"was {was.Word()}, now {now.Verdict.Word()}{reason}"));
        }

        var measured = MeasurementKey.Index(now);
        foreach (var (key, before) in old is null ? [] : MeasurementKey.Index(old))
        {
            if (measured.TryGetValue(key, out var after))
            {
                CompareMeasurement(now, before, after, verdictChanged: kind is not null);
            }
            else if (now.Verdict == Verdict.Pass && was == Verdict.Pass && !IsOtherEdition(now))
            {
                _changes.Add(Change.Of(ChangeKind.LostCoverage, now, $"{before.Name} is no longer measured"));
            }
        }
    }

    private void CompareMeasurement(ScenarioRecord scenario, Measurement before, Measurement after, bool verdictChanged)
    {
        if (before.Limit != after.Limit)
        {
            var kind = IsOtherEdition(scenario) ? ChangeKind.LimitOfEdition : ChangeKind.LimitChanged;
            _changes.Add(Change.Of(kind, scenario, $"{after.Name}: {Wording.Limit(before)} → {Wording.Limit(after)}"));
        }

        // Another edition may measure a figure under other conditions, so its margin says nothing about the device.
        if (verdictChanged || (IsOtherEdition(scenario) && after.Verdict == Verdict.Pass && HasOtherSteps(scenario)))
        {
            return;
        }

        // A scenario that already failed must not hide a second failure.
        if (before.Verdict == Verdict.Pass && after.Verdict != Verdict.Pass)
        {
            _changes.Add(
                Change.Of(ChangeKind.NewFailure, scenario, $"was pass, now {after.Verdict.Word()}: {Wording.Describe(after)}"));
        }
        else
        {
            _margins.Add(scenario, before, after);
        }
    }
}
