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
        int first = (Symbols - count) / 2;
        List<float> times = [];
        List<float> values = [];
        for (int symbol = first; symbol < first + count; symbol++)
        {
            for (int step = -PointsPerSymbol; step <= PointsPerSymbol; step++)
            {
                float time = (float)step / PointsPerSymbol;
                times.Add(time);
                values.Add(At(symbol, time));
            }

            times.Add(float.NaN);
            values.Add(float.NaN);
        }

        return ([.. times], [.. values]);
    }
}
