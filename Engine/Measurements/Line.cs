namespace TestBench.Engine.Measurements;

/// <summary>The least-squares straight line through values at 0, 1, 2, ...: phase against time, say.</summary>
internal readonly record struct Line(double AtZero, Estimate Slope)
{
    /// <param name="values">With <paramref name="weights"/>, each value is already multiplied by its weight.</param>
    public static Line Fit(double[] values, float[]? weights = null)
    {
        var sums = new BatchSums(values.Length, (from, to) =>
        {
            double w = 0, wk = 0, wkk = 0, v = 0, vk = 0;
            for (int k = from; k < to; k++)
            {
                double weight = weights?[k] ?? 1;
                w += weight;
                wk += weight * k;
                wkk += weight * k * k;
                v += values[k];
                vk += values[k] * k;
            }

            return [w, wk, wkk, v, vk];
        });
        var slope = sums.Measure(s => ((s[0] * s[4]) - (s[1] * s[3])) / ((s[0] * s[2]) - (s[1] * s[1])));
        return new Line((sums.Total[3] - (slope.Value * sums.Total[1])) / sums.Total[0], slope);
    }

    public double At(double position) => AtZero + (Slope.Value * position);
}
