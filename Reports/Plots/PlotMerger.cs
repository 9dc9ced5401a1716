using TestBench.Reports.Record;

namespace TestBench.Reports.Plots;

/// <summary>Draws the plots of one title as one, so that the rows of an outline make a curve and not a plot each.</summary>
internal static class PlotMerger
{
    /// <summary>More dots than this show no more, and make a page slow.</summary>
    private const int MostDots = 1500;

    public static List<Plot> Of(RequirementResult requirement) =>
        Merge(requirement.Scenarios.SelectMany(scenario => scenario.Plots));

    public static List<Plot> Merge(IEnumerable<Plot> plots) =>
    [
        .. plots.GroupBy(plot => plot.Title).Select(same => same.First() with
        {
            Series = [.. same.SelectMany(plot => plot.Series).GroupBy(series => (series.Name, series.Style)).Select(Join)],
        }),
    ];

    private static Series Join(IEnumerable<Series> parts)
    {
        var distinct = new List<Series>();
        foreach (var part in parts)
        {
            if (!distinct.Exists(other => other.X.AsSpan().SequenceEqual(part.X) && other.Y.AsSpan().SequenceEqual(part.Y)))
            {
                distinct.Add(part);
            }
        }

        var first = distinct[0];
        float[] gap = first.Style is SeriesStyle.Line or SeriesStyle.Theory or SeriesStyle.LimitLine ? [float.NaN] : [];
        bool hasBars = distinct.Exists(part => part.Low is not null && part.High is not null);
        return first with
        {
            X = Column(part => part.X),
            Y = Column(part => part.Y),
            Low = hasBars ? Column(part => part.Low ?? part.Y) : null,
            High = hasBars ? Column(part => part.High ?? part.Y) : null,
        };

        float[] Column(Func<Series, float[]> values)
        {
            float[] all = [.. distinct.SelectMany(part => values(part).Take(Math.Min(part.X.Length, part.Y.Length)).Concat(gap))];
            if (first.Style != SeriesStyle.Dots || all.Length <= MostDots)
            {
                return all;
            }

            // Golden-ratio steps, because even steps could lock to the period of a test pattern and show only some symbols.
            return [.. Enumerable.Range(0, MostDots).Select(i => all[(int)(i * 0.6180339887498949 % 1 * all.Length)])];
        }
    }
}
