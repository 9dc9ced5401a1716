namespace TestBench.Engine.Measurements;

/// <summary>
/// Sums over successive parts of a record. Any figure computed from them gets its uncertainty by the jackknife: leaving
/// out each part in turn shows how far the figure depends on it, whatever the distribution of the errors.
/// </summary>
internal sealed class BatchSums
{
    private const int MostBatches = 16;
    private const int ShortestBatch = 4;

    private static readonly double[] Coverage = [.. Enumerable.Range(1, MostBatches).Select(Estimate.Coverage)];

    private readonly double[][] _batches;

    /// <param name="sum">Returns the sums over the elements from its first argument up to its second.</param>
    public BatchSums(int count, Func<int, int, double[]> sum)
    {
        int parts = Math.Clamp(count / ShortestBatch, 2, MostBatches);
        _batches = new double[parts][];
        for (int part = 0; part < parts; part++)
        {
            _batches[part] = sum((int)((long)count * part / parts), (int)((long)count * (part + 1) / parts));
        }

        Total = new double[_batches[0].Length];
        Array.ForEach(_batches, batch => System.Numerics.Tensors.TensorPrimitives.Add(Total, batch, Total));
    }

    public double[] Total { get; }

    public Estimate Measure(Func<double[], double> figure)
    {
        double[] rest = new double[Total.Length];
        double[] without = Array.ConvertAll(_batches, batch =>
        {
            System.Numerics.Tensors.TensorPrimitives.Subtract(Total, batch, rest);
            return figure(rest);
        });
        double mean = without.Average(), spread = without.Sum(value => (value - mean) * (value - mean));
        return new Estimate(figure(Total),
            Coverage[without.Length - 2] * Math.Sqrt(spread * (without.Length - 1) / without.Length));
    }
}
