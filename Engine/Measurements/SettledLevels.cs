using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace TestBench.Engine.Measurements;

/// <summary>
/// The frequencies that long runs of outer FSK symbols reach. A lone symbol falls short of them after a Gaussian filter,
/// and overshoots after a narrow IF, so the pull of each symbol's neighbours is fitted as well.
/// </summary>
internal static class SettledLevels
{
    private const int LongestReach = 6;

    /// <param name="levels">The outermost are ±1.</param>
    public static (Estimate Centre, Estimate Deviation) Of(float[] measured, float[] levels)
    {
        // The terms are a constant, the level, and for each distance a pull that is zero within a run of equal symbols.
        int reach = Math.Clamp(levels.Length / 32, 1, LongestReach), count = levels.Length - (2 * reach);
        float[][] terms = [[.. Enumerable.Repeat(1f, count)], levels[reach..^reach], .. Enumerable.Range(1, reach).Select(Pull)];
        float[][] columns = [.. terms, measured[reach..^reach]];
        var sums = new BatchSums(count, (from, to) =>
            [.. columns.SelectMany(column =>
                terms.Select(term => (double)TensorPrimitives.Dot<float>(term.AsSpan(from..to), column.AsSpan(from..to))))]);

        // What the outer half of the neighbours changes shows how much those beyond them might.
        Estimate Term(int term) => sums.Measure(products => Solve(products, terms.Length)[term])
            .Widened(Solve(sums.Total, terms.Length)[term] - Solve(sums.Total, terms.Length - (reach / 2))[term]);
        return (Term(0), Term(1));

        // The ridge decides for data such as 1010, in which level and pull cannot be told apart.
        Vector<double> Solve(double[] products, int size) => Matrix<double>.Build
            .Dense(size, size, (i, j) => products[(j * terms.Length) + i] + (i == j && i > 1 ? 1e-3 * products[0] : 0))
            .Solve(Vector<double>.Build.Dense(size, i => products[(terms.Length * terms.Length) + i]));

        float[] Pull(int distance)
        {
            float[] pull = new float[count];
            TensorPrimitives.Add(levels.AsSpan(reach - distance, count), levels.AsSpan(reach + distance, count), pull);
            TensorPrimitives.MultiplyAdd(levels.AsSpan(reach, count), -2, pull, pull);
            return pull;
        }
    }
}
