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
    private const int SymbolsPerNeighbour = 32;

    // The terms are a constant, the level, and for each distance a pull that is zero within a run of equal symbols.
    private const int CentreTerm = 0;
    private const int LevelTerm = 1;

    // The ridge decides for data such as 1010, in which level and pull cannot be told apart.
    private const double RidgePerSymbol = 1e-3;

    /// <param name="levels">The outermost are ±1.</param>
    public static (Estimate Centre, Estimate Deviation) Of(float[] measured, float[] levels)
    {
        int reach = Math.Clamp(levels.Length / SymbolsPerNeighbour, 1, LongestReach);
        int count = levels.Length - (2 * reach);
        var pulls = Enumerable.Range(1, reach).Select(distance => Pull(levels, reach, distance));
        float[][] terms = [[.. Enumerable.Repeat(1f, count)], levels[reach..^reach], .. pulls];
        float[][] columns = [.. terms, measured[reach..^reach]];
        var sums = new BatchSums(count, (from, to) => Products(columns, terms, from..to));

        // What the outer half of the neighbours changes shows how much those beyond them might.
        int all = terms.Length;
        var nearOnly = Solve(sums.Total, all, used: all - (reach / 2));
        Estimate Term(int term)
        {
            var estimate = sums.Measure(products => Solve(products, all, used: all)[term]);
            return estimate.Widened(estimate.Value - nearOnly[term]);
        }

        return (Term(CentreTerm), Term(LevelTerm));
    }

    // The two neighbours at a distance, less twice the symbol itself.
    private static float[] Pull(float[] levels, int reach, int distance)
    {
        int count = levels.Length - (2 * reach);
        float[] pull = new float[count];
        TensorPrimitives.Add(levels.AsSpan(reach - distance, count), levels.AsSpan(reach + distance, count), pull);
        TensorPrimitives.MultiplyAdd(levels.AsSpan(reach, count), -2, pull, pull);
        return pull;
    }

    // The normal equations column by column, with their right-hand side last.
    private static double[] Products(float[][] columns, float[][] terms, Range part) =>
    [
        .. from column in columns
           from term in terms
           select (double)TensorPrimitives.Dot<float>(term.AsSpan(part), column.AsSpan(part)),
    ];

    private static Vector<double> Solve(double[] products, int terms, int used)
    {
        double Product(int row, int column) => products[(column * terms) + row];
        double ridge = RidgePerSymbol * Product(CentreTerm, CentreTerm);
        double Element(int row, int column) => Product(row, column) + (row == column && row > LevelTerm ? ridge : 0);
        var rightHandSide = Vector<double>.Build.Dense(used, row => Product(row, column: terms));
        return Matrix<double>.Build.Dense(used, used, Element).Solve(rightHandSide);
    }
}
