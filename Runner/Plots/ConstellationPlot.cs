namespace TestBench.Runner.Plots;

/// <summary>Constellation diagrams of streams that hold one sample a symbol.</summary>
internal static class ConstellationPlot
{
    private const int MostPoints = 1500;
    private const int MostMarkers = 300;
    private const int Decimals = 4;

    /// <param name="ideal">Where the points should be, if that is known.</param>
    public static Plot Of(string title, string name, IReadOnlyList<Complex32> points, IReadOnlyList<Complex32>? ideal = null)
    {
        List<Series> series = [SeriesOf(name, points.Count > MostMarkers ? SeriesStyle.Dots : SeriesStyle.Markers, points)];
        if (ideal is not null)
        {
            series.Add(SeriesOf("ideal", SeriesStyle.Targets, ideal));
        }

        return new Plot(title, "I", "Q", series) { EqualAxes = true };
    }

    private static Series SeriesOf(string name, SeriesStyle style, IEnumerable<Complex32> points)
    {
        Complex32[] shown = [.. points.TakeLast(MostPoints)];
        float[] i = Array.ConvertAll(shown, point => MathF.Round(point.Real, Decimals));
        float[] q = Array.ConvertAll(shown, point => MathF.Round(point.Imaginary, Decimals));
        return new Series(name, style, i, q);
    }
}
