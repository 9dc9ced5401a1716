using TestBench.Engine.Statistics;
using TestBench.Engine.Text;
using TestBench.Reports.Html;
using TestBench.Reports.Outputs;

namespace TestBench.Runner.Sweep;

/// <param name="Source">"device" or "reference".</param>
/// <param name="Element">What was counted, in the singular.</param>
internal sealed record SweepRow(SweepCurve Curve, string Source, double LevelDb, string Element, ErrorRateTest Test)
{
    public double? Theory => Curve.Axis == NoiseAxis.EbN0 ? Curve.Theory?.AtEbN0Db(LevelDb) : null;
}

/// <summary>The points of a sweep as CSV and as a page of plots.</summary>
internal static class SweepReport
{
    // Theory is drawn no further down, where it would flatten what was measured.
    private const double LeastRate = 1e-12;

    public static string Csv(IEnumerable<SweepRow> rows) =>
        "\uFEFFcurve,source,axis,level_db,element,count,errors,rate,rate_low,rate_high,uncoded_theory\r\n" + string.Concat(
            rows.Select(row =>
                $"{MeasurementCsv.Text(row.Curve.Name)},{row.Source},{row.Curve.Axis.Word()},{row.LevelDb},{row.Element},"
                + $"{row.Test.Count},{row.Test.Errors},{row.Test.Rate:G6},"
                + $"{row.Test.LowerBound:G4},{row.Test.UpperBound:G4},{row.Theory:G4}\r\n"));

    public static string Html(
        string title, IReadOnlyList<SweepRow> rows, IEnumerable<NamedValue> facts, IEnumerable<string> warnings)
    {
        var bands = new NamedValue(
            "Confidence bands", $"each end is wrong with a risk of {100 * rows.Max(row => row.Test.Risk):G3} % at most, "
            + "also where errors come in bursts; a point without errors has only its upper end");
        return FigurePage.Render(title, facts.Append(bands), rows.GroupBy(row => row.Curve).Select(Draw), warnings);
    }

    private static Plot Draw(IGrouping<SweepCurve, SweepRow> rows)
    {
        var curve = rows.Key;
        SweepRow[] device = [.. rows.Where(row => row.Source == "device")], reference = [.. rows.Except(device)];
        Series Line(string name, SeriesStyle style, SweepRow[] points, Func<SweepRow, double> rate) => new(
            name, style, [.. points.Select(row => (float)row.LevelDb)],
            [.. points.Select(row => rate(row) > 0 ? (float)rate(row) : float.NaN)]);

        List<Series> series =
        [
            Line("device", SeriesStyle.Markers, device, row => row.Test.Rate),
            Line("confidence band", SeriesStyle.Line, device, row => row.Test.LowerBound),
            Line("confidence band", SeriesStyle.Line, device, row => row.Test.UpperBound),
            Line("reference", SeriesStyle.Theory, reference, row => row.Test.Rate),
            Line(
                $"{curve.Theory?.Name}, theory", SeriesStyle.Theory, device,
                row => row.Theory > LeastRate ? row.Theory.Value : 0),
        ];
        return new Plot(
            curve.Name, $"{curve.Axis.Word()} (dB)", $"{rows.First().Element} error rate",
            series.FindAll(each => each.Y.Any(float.IsFinite)))
        {
            LogY = true,
        };
    }
}
