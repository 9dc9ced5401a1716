using TestBench.Reports.Record;

namespace TestBench.Reports.Regression;

/// <summary>
/// Collects pairs of one measurement from two runs, and finds the margins that moved by more than their uncertainty.
/// </summary>
/// <param name="sameStimulus">The runs share a seed. If not, an exact figure may differ only because its stimulus did.</param>
internal sealed class MarginShifts(bool sameStimulus)
{
    /// <summary>The chance that any error rate of an unchanged device is reported as worse, however many are compared.</summary>
    public const double FalseAlarmRisk = 0.005;

    /// <summary>
    /// An exact figure still differs in its last digits between processors. This share of the margin is let pass.
    /// </summary>
    private const double RoundingAllowance = 1e-3;

    private readonly List<Pair> _pairs = [];

    /// <summary>Exact figures that differ, where the seeds do too.</summary>
    public int Unjudged => sameStimulus ? 0 : _pairs.Count(pair => pair.Exact && pair.Moved);

    public int Count => _pairs.Count;

    public void Add(ScenarioRecord scenario, Measurement before, Measurement after) =>
        _pairs.Add(new Pair(scenario, before, after));

    public IEnumerable<Change> Changes()
    {
        var rates = _pairs.Where(pair => pair.Shift is { Before: > 0 } or { After: > 0 }).ToList();
        var pools = Pools([.. rates.Where(pair => pair.After.Limit.Min is null)]);
        double threshold = RateShift.Threshold(rates.Count + pools.Count, FalseAlarmRisk);

        foreach (var pair in _pairs.Where(pair => pair.Moved))
        {
            var (before, after) = (pair.Before, pair.After);
            bool apart = after.Uncertainty.Low > before.Uncertainty.High || after.Uncertainty.High < before.Uncertainty.Low;
            if (pair.Shift is { } shift ? Math.Abs(shift.Score) > threshold : apart && (sameStimulus || !pair.Exact))
            {
                string sureness = pair.Shift is { } sure
                    ? $"{Math.Abs(sure.Score):0.0} σ"
                    : $"uncertainty {Wording.Uncertainty(after)}";
                yield return Change.Of(
                    pair.MarginGain < 0 ? ChangeKind.LostMargin : ChangeKind.GainedMargin,
                    pair.Scenario,
                    $"{after.Name}: {Wording.Value(before)} → {Wording.Value(after)}, limit {Wording.Limit(after)}, "
                    + $"margin {Wording.Margin(before with { Limit = after.Limit })} → {Wording.Margin(after)} ({sureness})");
            }
        }

        foreach (var (name, shifts) in pools)
        {
            double score = RateShift.PooledScore(shifts), factor = RateShift.PooledFactor(shifts);
            if (Math.Abs(score) > threshold)
            {
                string moved = double.IsFinite(factor)
                    ? $"are {Wording.Number(factor, 2)} times what they were"
                    : "rose from zero";
                yield return new Change(
                    score > 0 ? ChangeKind.LostMargin : ChangeKind.GainedMargin,
                    Wording.Plain(name),
                    $"its {shifts.Count} error rates, taken together, {moved} ({Math.Abs(score):0.0} σ)");
            }
        }
    }

    // A loss of sensitivity raises every error rate of a requirement or a suite a little.
    private static List<(string Name, List<RateShift> Shifts)> Pools(List<Pair> rates)
    {
        var pools = new List<(string Name, List<Pair> Members)>();
        foreach (var suite in rates.GroupBy(pair => pair.Scenario.Suite))
        {
            var requirements = suite.GroupBy(pair => string.Join(' ', pair.Scenario.Requirements)).ToList();
            pools.AddRange(requirements.Count > 1 ? [(suite.Key, [.. suite])] : []);
            pools.AddRange(requirements.Select(requirement => (requirement.Key, requirement.ToList())));
        }

        return [.. pools.Where(pool => pool.Members.Count > 1)
            .Select(pool => (pool.Name, pool.Members.ConvertAll(pair => pair.Shift!.Value)))];
    }

    private sealed record Pair(ScenarioRecord Scenario, Measurement Before, Measurement After)
    {
        public RateShift? Shift { get; } =
            (Before.Uncertainty.Tally, After.Uncertainty.Tally) is ({ Trials: > 0 } before, { Trials: > 0 } after)
            ? RateShift.Between(before, after)
            : null;

        public bool Exact =>
            Shift is null && Before.Uncertainty.Low == Before.Uncertainty.High && After.Uncertainty.Low == After.Uncertainty.High;

        /// <summary>
        /// Both values are held against the new limit, so that a changed limit can neither hide nor fake a shift.
        /// </summary>
        public double MarginGain => After.Margin - After.Limit.Margin(Before.Value);

        public bool Moved => Math.Abs(MarginGain) > (Exact ? RoundingAllowance * Math.Abs(After.Margin) : 0);
    }
}
