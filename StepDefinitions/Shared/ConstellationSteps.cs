namespace TestBench.StepDefinitions.Shared;

/// <summary>Constellation diagrams of streams that hold one sample a symbol.</summary>
[Binding]
internal sealed class ConstellationSteps(Bench bench)
{
    private const int MostPoints = 1500;

    /// <param name="ideal">Where the points should be, if that is known.</param>
    public static Plot Diagram(
        string title, string name, IReadOnlyList<Complex32> points, IReadOnlyList<Complex32>? ideal = null) =>
        new(
            title,
            "I",
            "Q",
            [Of(name, points.Count > 300 ? SeriesStyle.Dots : SeriesStyle.Markers, points), .. ideal is null
                ? []
                : new[] { Of("ideal", SeriesStyle.Targets, ideal) }])
        { EqualAxes = true };

    [Then($"the report shows the constellation of the (stimulus|output) as {Quoted}")]
    public void Show(string which, string title) => bench.Record.Plot(
        Diagram(title, which, which == "output" ? bench.Trial.OutputIq : bench.Trial.SignalAs<IqStream>().Samples));

    private static Series Of(string name, SeriesStyle style, IEnumerable<Complex32> points)
    {
        Complex32[] shown = [.. points.TakeLast(MostPoints)];
        return new Series(
            name, style, [.. shown.Select(point => MathF.Round(point.Real, 4))],
            [.. shown.Select(point => MathF.Round(point.Imaginary, 4))]);
    }
}
