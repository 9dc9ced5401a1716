using System.Numerics.Tensors;
using System.Runtime.InteropServices;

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
        Array.ForEach(_batches, batch => TensorPrimitives.Add(Total, batch, Total));
    }

    public double[] Total { get; }

    /// <summary>Lays out a struct of named sums, which holds nothing but doubles, as the array of one batch.</summary>
    public static double[] Pack<TSums>(TSums sums)
        where TSums : unmanaged => MemoryMarshal.Cast<TSums, double>(new ReadOnlySpan<TSums>(in sums)).ToArray();

    public static TSums Unpack<TSums>(ReadOnlySpan<double> packed)
        where TSums : unmanaged => MemoryMarshal.Cast<double, TSums>(packed)[0];

    public Estimate Measure(Func<double[], double> figure)
    {
        double[] rest = new double[Total.Length];
        double[] without = Array.ConvertAll(_batches, batch =>
        {
            TensorPrimitives.Subtract(Total, batch, rest);
            return figure(rest);
        });
        double mean = without.Average();
        double spread = without.Sum(value => (value - mean) * (value - mean));
        int degreesOfFreedom = without.Length - 1;
        double standardError = Math.Sqrt(spread * degreesOfFreedom / without.Length);
        return new Estimate(figure(Total), Coverage[degreesOfFreedom - 1] * standardError);
    }
}
