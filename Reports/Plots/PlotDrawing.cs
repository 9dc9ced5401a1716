using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using TestBench.Reports.Record;
using Series = TestBench.Reports.Record.Series;

namespace TestBench.Reports.Plots;

/// <summary>Lays a plot out with OxyPlot, on whichever canvas an output brings.</summary>
internal static class PlotDrawing
{
    private static readonly OxyColor Ink = OxyColor.Parse("#1f2933");
    private static readonly OxyColor LimitRed = OxyColor.Parse("#b3261e");

    // Red is kept for limits.
    private static readonly OxyColor[] Measured =
        Array.ConvertAll(
            ["#0b62a4", "#d9820b", "#1a8a6a", "#8e4ba8", "#3fa7d6", "#7a5c2e", "#c9568c", "#6b7d1a"], OxyColor.Parse);

    public static void Draw(Plot plot, IRenderContext canvas, double width, double height)
    {
        var model = new PlotModel
        {
            Title = Wording.Plain(plot.Title),
            TitleFontSize = 12,
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
            DefaultFontSize = 11,
            TextColor = Ink,
            PlotAreaBorderColor = OxyColors.Gray,
            PlotType = plot.EqualAxes ? PlotType.Cartesian : PlotType.XY,
        };
        var (bottom, top) =
            Range(plot.Series.SelectMany(series => series.Y.Concat(series.Low ?? []).Concat(series.High ?? [])), plot.LogY);
        model.Axes.Add(
            Axis(AxisPosition.Bottom, plot.XLabel, Range(plot.Series.SelectMany(series => series.X), log: false), log: false));
        model.Axes.Add(Axis(AxisPosition.Left, plot.YLabel, (bottom, top), plot.LogY));
        model.Axes[0].MinimumMajorStep = plot.WholeX ? 1 : 0;

        int colours = 0, dashes = 0;
        foreach (var series in plot.Series)
        {
            bool measured = series.Style is SeriesStyle.Line or SeriesStyle.Dots or SeriesStyle.Markers;
            var colour = measured
                ? Measured[colours++ % Measured.Length]
                : series.Style is SeriesStyle.Theory or SeriesStyle.Targets ? Ink : LimitRed;
            var dash = series.Style == SeriesStyle.Theory ? (LineStyle)(1 + (dashes++ % 4)) : LineStyle.Solid;
            foreach (var drawn in Convert(series, colour, dash, plot.LogY ? bottom : double.NegativeInfinity))
            {
                model.Series.Add(drawn);
            }
        }

        model.Legends.Add(new Legend
        {
            IsLegendVisible = plot.Series.Count > 1,
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendFontSize = 10,
            LegendMargin = 0,
            LegendPadding = 2,
            LegendItemSpacing = 14,
        });
        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(canvas, new OxyRect(0, 0, width, height));
    }

    /// <summary>How far below its anchor a text has its baseline.</summary>
    public static double Baseline(VerticalAlignment alignment, double fontSize) =>
        fontSize * alignment switch { VerticalAlignment.Top => 0.9, VerticalAlignment.Middle => 0.35, _ => -0.25 };

    /// <param name="floor">The foot of a logarithmic axis, which has no zero: error bars that reach zero end there.</param>
    private static IEnumerable<OxyPlot.Series.Series> Convert(Series series, OxyColor colour, LineStyle dash, double floor)
    {
        string title = Wording.Plain(series.Name);
        var points = series.X.Zip(series.Y, (x, y) => Point(x, y > floor ? y : double.NaN)).ToList();
        if (series.Style is SeriesStyle.Line or SeriesStyle.Theory or SeriesStyle.LimitLine)
        {
            yield return new LineSeries
            {
                Title = title,
                Color = colour,
                LineStyle = dash,
                StrokeThickness = 1.1,
                ItemsSource = points,
            };
            yield break;
        }

        if (series is { Low: { } low, High: { } high })
        {
            var bars = series.X.Zip(low, high).SelectMany(bar =>
                new[] { Point(bar.First, Math.Max(bar.Second, floor)), Point(bar.First, Math.Max(bar.Third, floor)),
                    DataPoint.Undefined });
            yield return new LineSeries { Color = colour, StrokeThickness = 1, ItemsSource = bars.ToList() };

            // A count of zero has no place on a logarithmic axis. Its upper bound stands for it, as a hollow marker.
            var bounds = series.X.Zip(series.Y, high).Where(bar => bar.Second <= floor)
                .Select(bar => Point(bar.First, bar.Third)).ToList();
            if (bounds.Count > 0)
            {
                yield return Scatter($"{title}: none seen, upper bound", bounds, MarkerType.Circle, 3, OxyColors.White, colour);
            }
        }

        yield return series.Style switch
        {
            SeriesStyle.Dots =>
                Scatter(title, points, MarkerType.Circle, 1, OxyColor.FromAColor(150, colour), OxyColors.Undefined),
            SeriesStyle.Targets => Scatter(title, points, MarkerType.Plus, 4, colour, colour),
            SeriesStyle.LimitPoints => Scatter(title, points, MarkerType.Cross, 4, colour, colour),
            _ => Scatter(title, points, MarkerType.Circle, 3, colour, OxyColors.Undefined),
        };
    }

    private static DataPoint Point(double x, double y) => double.IsFinite(x + y) ? new DataPoint(x, y) : DataPoint.Undefined;

    private static ScatterSeries Scatter(
        string title, List<DataPoint> points, MarkerType shape, double size, OxyColor fill, OxyColor stroke)
    {
        var scatter =
            new ScatterSeries { Title = title, MarkerType = shape, MarkerSize = size, MarkerFill = fill, MarkerStroke = stroke };
        scatter.Points.AddRange(points.Where(point => point.IsDefined()).Select(point => new ScatterPoint(point.X, point.Y)));
        scatter.RenderInLegend = scatter.Points.Count > 0;
        return scatter;
    }

    private static Axis Axis(AxisPosition position, string title, (double Min, double Max) range, bool log)
    {
        Axis axis = log
            ? new LogarithmicAxis { LabelFormatter = y => $"{y:0.#e0}" }
            : new LinearAxis { LabelFormatter = x => Wording.Number(x, 9) };
        (axis.Position, axis.Title, axis.Minimum, axis.Maximum) = (position, Wording.Plain(title), range.Min, range.Max);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.TicklineColor) =
            (LineStyle.Solid, OxyColor.Parse("#e3e7eb"), OxyColors.Gray);
        (axis.MajorTickSize, axis.MinorTickSize, axis.IntervalLength) = (4, 0, position == AxisPosition.Left ? 36 : 64);
        return axis;
    }

    private static (double Min, double Max) Range(IEnumerable<float> values, bool log)
    {
        var shown = values.Where(value => float.IsFinite(value) && (!log || value > 0)).DefaultIfEmpty(1).ToList();
        var (min, max) = ((double)shown.Min(), (double)shown.Max());
        if (log)
        {
            // Theory falls without end; ten decades are all that can be read. The slack keeps the end labels in.
            double top = Math.Ceiling(Math.Log10(max) + 0.05);
            return (Math.Pow(10, Math.Max(Math.Floor(Math.Log10(min) - 0.05), top - 10) - 1e-6), Math.Pow(10, top + 1e-6));
        }

        double pad = max > min ? 0.06 * (max - min) : max == 0 ? 1 : 0.1 * Math.Abs(max);
        return (min - pad, max + pad);
    }
}
