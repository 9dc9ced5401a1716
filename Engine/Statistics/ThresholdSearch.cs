namespace TestBench.Engine.Statistics;

internal enum SearchEnding
{
    /// <summary>The rate crosses the target within the range.</summary>
    Crossed,

    /// <summary>The rate is still below the target at the range's end.</summary>
    WorksToTheEnd,

    /// <summary>Nowhere in the range was the rate shown to be below the target.</summary>
    NeverWorks,
}

internal sealed record SearchPoint(double Value, long Errors, long Count)
{
    public double Rate => (double)Errors / Count;
}

/// <param name="Uncertainty">Half the width of the interval that holds the crossing with a probability of 95 %.</param>
internal sealed record SearchResult(SearchEnding Ending, double Value, double Uncertainty, IReadOnlyList<SearchPoint> Points)
{
    /// <summary>The device also fails at the start of the range, as a receiver does that is overloaded.</summary>
    public bool FailsAtStart { get; init; }
}

/// <summary>
/// Finds where a device stops working on the way from one value to another. It walks to the first value at which the device
/// works and on to the first at which it clearly does not, narrows the crossing down, and then proves that the device works just
/// before it. Inside, a place is a share of the way, from 0 to 1.
/// </summary>
/// <param name="target">The error rate that is looked for.</param>
/// <param name="countErrors">Is given a value and a number of packets, and returns how many were lost.</param>
internal sealed class ThresholdSearch(double from, double to, double target, Func<double, int, int> countErrors)
{
    private const int StepsOfWalk = 12;
    private const int FinestWalk = 48;
    private const int FewestInBatch = 40;
    private const int FewestRounds = 6;
    private const int MostRounds = 120;
    private const int MostBatchesOfProof = 30;
    private const double TailOfInterval = 0.02275;

    // A batch at the target has this many errors.
    private const double ErrorsInBatch = 3;

    // Where to look next, in e-folds of the rate from the likeliest crossing. Most is learnt where there are more errors.
    private static readonly double[] Looks = [0, 0.8, -0.5, 0.4];

    private readonly SortedDictionary<double, SearchPoint> _points = [];

    /// <summary>The uncertainty at which the search is content, in the unit of the values.</summary>
    public required double Tolerance { get; init; }

    private int Batch => Math.Max(FewestInBatch, (int)Math.Ceiling(ErrorsInBatch / target));

    private double Span => Math.Abs(to - from);

    public SearchResult Run()
    {
        for (int steps = StepsOfWalk; steps <= FinestWalk; steps *= 2)
        {
            double[] walk = [.. Enumerable.Range(0, steps + 1).Select(step => (double)step / steps)];
            int first = Array.FindIndex(walk, place => Look(place).Rate <= target && Works(place));
            if (first < 0)
            {
                continue;
            }

            int bad = Array.FindIndex(walk, first + 1, place => ClearlyFails(Look(place)));
            var result = bad < 0 && Works(1)
                ? Result(SearchEnding.WorksToTheEnd, 1, 0)
                : Narrow(walk[first], bad < 0 ? 1 : walk[bad]);
            return result with { FailsAtStart = ClearlyFails(_points[0]) };
        }

        return Result(SearchEnding.NeverWorks, double.NaN, double.NaN);
    }

    private SearchResult Narrow(double good, double bad)
    {
        var posterior = new CrossingPosterior(good, bad, target);
        foreach (var (place, point) in _points.Where(known => known.Key >= good && known.Key <= bad))
        {
            posterior.Add(place, point.Errors, point.Count);
        }

        double crossing = posterior.Quantile(0.5);
        double reach = double.PositiveInfinity;
        for (int round = 0; round < MostRounds && (round < FewestRounds || reach * Span > Tolerance); round++)
        {
            double place = Math.Clamp(crossing + (Looks[round % Looks.Length] * posterior.Scale()), good, bad);
            posterior.Add(place, Count(place), Batch);
            crossing = posterior.Quantile(0.5);
            double before = crossing - posterior.Quantile(TailOfInterval);
            double behind = posterior.Quantile(1 - TailOfInterval) - crossing;
            reach = Math.Max(before, behind) + posterior.CellWidth;
        }

        double backOff = reach + Math.Max(reach, 2 * posterior.Scale());
        if (crossing - backOff <= good || Works(crossing - backOff))
        {
            return Result(SearchEnding.Crossed, crossing, reach);
        }

        // A floor of errors near the target fits the model badly. All that is then known is where the device was shown to work.
        do
        {
            backOff *= 2;
        }
        while (crossing - backOff > good && !Works(crossing - backOff));
        double proven = Math.Max(good, crossing - backOff);
        return Result(SearchEnding.Crossed, (proven + crossing + reach) / 2, (crossing + reach - proven) / 2);
    }

    private bool ClearlyFails(SearchPoint point)
    {
        double expected = target * point.Count;
        return point.Errors > expected + (3 * Math.Sqrt(expected * (1 - target)));
    }

    // With packets of its own, since a place is tried because its first ones looked good.
    private bool Works(double place)
    {
        var test = new ErrorRateTest(longestBurst: 1);
        for (int batch = 0; batch < MostBatchesOfProof && !test.Decides(target); batch++)
        {
            test.AddCount(Count(place), Batch);
        }

        return test.UpperBound <= target;
    }

    private SearchPoint Look(double place)
    {
        if (!_points.ContainsKey(place))
        {
            Count(place);
        }

        return _points[place];
    }

    private int Count(double place)
    {
        double value = double.Lerp(from, to, place);
        int errors = countErrors(value, Batch);
        var earlier = _points.GetValueOrDefault(place) ?? new SearchPoint(value, 0, 0);
        _points[place] = new SearchPoint(value, earlier.Errors + errors, earlier.Count + Batch);
        return errors;
    }

    private SearchResult Result(SearchEnding ending, double place, double reach) =>
        new(ending, double.Lerp(from, to, place), reach * Span, [.. _points.Values]);
}
