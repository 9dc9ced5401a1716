namespace TestBench.Engine.Measurements;

/// <summary>The least-squares straight line through values at 0, 1, 2, ...: phase against time, say.</summary>
internal readonly record struct Line(double AtZero, Estimate Slope)
{
    /// <param name="values">With <paramref name="weights"/>, each value is already multiplied by its weight.</param>
    public static Line Fit(double[] values, float[]? weights = null)
    {
        var batches = new BatchSums(values.Length, (from, to) => BatchSums.Pack(Sums.Of(values, weights, from, to)));
        var slope = batches.Measure(packed => BatchSums.Unpack<Sums>(packed).Slope);
        var total = BatchSums.Unpack<Sums>(batches.Total);
        return new Line((total.Y - (slope.Value * total.X)) / total.Weight, slope);
    }

    public double At(double position) => AtZero + (Slope.Value * position);

    /// <summary>Weighted sums over the positions x and the values y.</summary>
    private readonly record struct Sums(double Weight, double X, double XSquared, double Y, double XTimesY)
    {
        public double Slope => ((Weight * XTimesY) - (X * Y)) / ((Weight * XSquared) - (X * X));

        public static Sums Of(double[] weightedValues, float[]? weights, int from, int to)
        {
            double totalWeight = 0;
            double x = 0;
            double xSquared = 0;
            double y = 0;
            double xTimesY = 0;
            for (int k = from; k < to; k++)
            {
                double weight = weights?[k] ?? 1;
                totalWeight += weight;
                x += weight * k;
                xSquared += weight * k * k;
                y += weightedValues[k];
                xTimesY += weightedValues[k] * k;
            }

            return new Sums(totalWeight, x, xSquared, y, xTimesY);
        }
    }
}
