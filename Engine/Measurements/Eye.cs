namespace TestBench.Engine.Measurements;

/// <summary>A waveform folded on its symbol clock.</summary>
/// <param name="At">The waveform at some fraction of a symbol period from the centre of a symbol.</param>
internal sealed record Eye(int Symbols, string Quantity, Func<int, double, float> At)
{
    private const int MostTraces = 100;
    private const int PointsPerSymbol = 10;

    /// <summary>Traces two symbols long, from the middle of the signal. NaN separates them.</summary>
    public (float[] Times, float[] Values) Traces()
    {
        int count = Math.Min(MostTraces, Symbols);
        var points = (
            from symbol in Enumerable.Range((Symbols - count) / 2, count)
            from step in Enumerable.Range(-PointsPerSymbol, (2 * PointsPerSymbol) + 2)
            let time = (float)step / PointsPerSymbol
            select step > PointsPerSymbol ? (float.NaN, float.NaN) : (time, At(symbol, time))).ToList();
        return ([.. points.Select(point => point.Item1)], [.. points.Select(point => point.Item2)]);
    }
}
