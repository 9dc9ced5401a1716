using TestBench.Reports.Record;

namespace TestBench.Reports.Lots;

/// <summary>One serial number in a lot.</summary>
/// <param name="Runs">Oldest first.</param>
/// <param name="Decided">Those that judged the unit. An error does not, nor a pass with a scenario skipped.</param>
internal sealed record LotUnit(string Serial, IReadOnlyList<RunDigest> Runs, IReadOnlyList<RunDigest> Decided)
{
    public RunDigest? First => Decided.Count > 0 ? Decided[0] : null;

    public RunDigest? Last => Decided.Count > 0 ? Decided[^1] : null;

    public bool PassedFirst => First?.Standing.Verdict == Verdict.Pass;

    public bool Passed => Last?.Standing.Verdict == Verdict.Pass;

    public int Retests => Math.Max(0, Decided.Count - 1);
}

/// <summary>How many units a requirement has stopped: in their first run, and in their last.</summary>
internal sealed record RequirementFailures(string Suite, string Requirement, string Title, int First, int Final);

/// <summary>The units of one product that were put to one specification, and their yield.</summary>
internal sealed class Lot
{
    private Lot(LotKey key, List<RunDigest> runs)
    {
        Key = key;

        // What no unit was tested on, the rig cannot test. Anything else that a run left out was skipped.
        var neverTested = runs.Where(run => !run.BrokeOff).Select(run => run.Untested).Distinct().DefaultIfEmpty([])
            .Aggregate((common, untested) => [.. common.Intersect(untested)]);
        bool Decides(RunDigest run) => run.Standing.Verdict switch
        {
            Verdict.Pass => run.Untested.Length == neverTested.Length,
            var verdict => verdict is Verdict.Fail or Verdict.Inconclusive,
        };
        Units = [.. runs.GroupBy(run => run.Serial!).Select(same => new LotUnit(same.Key, [.. same], [.. same.Where(Decides)]))];
    }

    public LotKey Key { get; }

    /// <summary>In the order of their first runs.</summary>
    public IReadOnlyList<LotUnit> Units { get; }

    public int Runs => Units.Sum(unit => unit.Runs.Count);

    public int Passed => Units.Count(unit => unit.Passed);

    public int PassedFirst => Units.Count(unit => unit.PassedFirst);

    /// <summary>Units that no run has judged. They count as not passed, since a dead unit gives nothing but errors.</summary>
    public int Undecided => Units.Count(unit => unit.Last is null);

    public int Retests => Units.Sum(unit => unit.Retests);

    public int RunsWithoutResult => Units.Sum(unit => unit.Runs.Count - unit.Decided.Count);

    public double FirstPassYield => (double)PassedFirst / Units.Count;

    public double FinalYield => (double)Passed / Units.Count;

    /// <summary>Whether the passes rest on only a part of the specification.</summary>
    public bool InPart => Units.Any(unit => unit.Last?.Standing.IsPassInPart == true);

    /// <summary>Real hardware first, and then the largest. Runs without a serial number are in none.</summary>
    public static List<Lot> Sort(IEnumerable<RunDigest> runs) =>
    [
        .. runs.Where(run => run.Serial is not null).GroupBy(run => run.Key).Select(same => new Lot(same.Key, [.. same]))
            .OrderBy(lot => lot.Key.Simulated).ThenByDescending(lot => lot.Units.Count),
    ];

    /// <summary>The most frequent first.</summary>
    public List<RequirementFailures> Failures()
    {
        var first = Units.SelectMany(unit => unit.First?.Failed ?? []).CountBy(requirement => requirement).ToDictionary();
        var final = Units.SelectMany(unit => unit.Last?.Failed ?? []).CountBy(requirement => requirement).ToDictionary();
        var failures = first.Keys.Union(final.Keys).Select(name => new RequirementFailures(
            name.Suite, name.Id, name.Title, first.GetValueOrDefault(name), final.GetValueOrDefault(name)));
        return [.. failures.OrderByDescending(each => each.First).ThenBy(each => each.Requirement, StringComparer.Ordinal)];
    }

    /// <summary>From each unit's first run. Retests would count the worst units twice, or hide them.</summary>
    public List<Spread> Spreads() =>
        [.. Units.SelectMany(unit => unit.First?.Values ?? []).GroupBy(value => value.Name).Select(Spread.Of)];
}
