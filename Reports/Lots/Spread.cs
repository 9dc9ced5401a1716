using TestBench.Reports.Record;

namespace TestBench.Reports.Lots;

/// <summary>Equal bins from one value to another. The last includes its upper end.</summary>
internal sealed record Histogram(double From, double To, int[] Counts)
{
    private const int FewestBins = 12, MostBins = 30;

    public static Histogram Of(double[] values)
    {
        var (from, to) = (values.Min(), values.Max());
        int[] counts = new int[from == to ? 1 : Math.Clamp((int)Math.Sqrt(values.Length), FewestBins, MostBins)];
        foreach (double value in values)
        {
            counts[from == to ? 0 : Math.Min(counts.Length - 1, (int)((value - from) / (to - from) * counts.Length))]++;
        }

        return new Histogram(from, to, counts);
    }
}

/// <summary>How one measurement varies from unit to unit.</summary>
/// <param name="Count">The units that gave a number.</param>
/// <param name="WithoutValue">Those whose answer gave none.</param>
/// <param name="Limit">Null where it is not the same for all units.</param>
/// <param name="Outside">The units whose value lies beyond its limit.</param>
internal sealed record Spread(MeasurementName Name, int Count, int WithoutValue, Limit? Limit, int Outside)
{
    public double? Mean { get; private init; }

    /// <summary>That of a sample, with n − 1.</summary>
    public double? StandardDeviation { get; private init; }

    /// <summary>The distance from the mean to the nearer limit, in three standard deviations. Null without any spread.</summary>
    public double? Cpk => StandardDeviation > 0 ? Limit?.Margin(Mean!.Value) / (3 * StandardDeviation) : null;

    public Histogram? Histogram { get; private init; }

    public static Spread Of(IGrouping<MeasurementName, MeasuredValue> measured)
    {
        double[] values = [.. measured.Select(each => each.Value).Where(double.IsFinite)];
        var limit = measured.Select(each => each.Limit).Distinct().ToList() is [var only] ? only : null;
        int outside = measured.Count(each => each.Limit.Margin(each.Value) < 0);
        var spread = new Spread(measured.Key, values.Length, measured.Count() - values.Length, limit, outside);
        if (values.Length == 0)
        {
            return spread;
        }

        // Taken about the first value, so that equal values have no spread at all, and not one of rounding.
        double mean = values[0] + values.Average(value => value - values[0]);
        double squares = values.Sum(value => (value - mean) * (value - mean));
        return spread with
        {
            Mean = mean,
            StandardDeviation = values.Length > 1 ? Math.Sqrt(squares / (values.Length - 1)) : null,
            Histogram = Histogram.Of(values),
        };
    }
}
