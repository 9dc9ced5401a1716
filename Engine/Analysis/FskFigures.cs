namespace TestBench.Engine.Analysis;

/// <summary>The least-squares fit x = deviation·a + offset, of measured frequencies x to levels a whose outermost are ±1.</summary>
internal sealed class FskFigures
{
    private const int Count = 0, A = 1, X = 2, AA = 3, AX = 4, XX = 5, S = 6, SS = 7, SA = 8, SX = 9;

    private readonly BatchSums _sums;

    public FskFigures(float[] measured, float[] levels) => _sums = new BatchSums(measured.Length, (from, to) =>
    {
        double a1 = 0, x1 = 0, aa = 0, ax = 0, xx = 0, s1 = 0, ss = 0, sa = 0, sx = 0;
        for (int k = from; k < to; k++)
        {
            // s is how far the neighbours pull: zero within a run of equal symbols.
            double a = levels[k], x = measured[k], s = k > 0 && k < levels.Length - 1 ? levels[k - 1] + levels[k + 1] - (2 * a) : 0;
            (a1, x1, aa, ax, xx) = (a1 + a, x1 + x, aa + (a * a), ax + (a * x), xx + (x * x));
            (s1, ss, sa, sx) = (s1 + s, ss + (s * s), sa + (s * a), sx + (s * x));
        }

        return [to - from, a1, x1, aa, ax, xx, s1, ss, sa, sx];
    });

    /// <summary>The outer level at the symbol centres.</summary>
    public Estimate Deviation => _sums.Measure(Gain);

    /// <summary>The level that a long run of outer symbols reaches. With a Gaussian pulse a lone symbol falls short of it.</summary>
    public Estimate SettledDeviation => _sums.Measure(s =>
    {
        // The ridge decides for data such as 1010, in which s and a cannot be told apart.
        double aa = Centred(s, AA, A, A), sa = Centred(s, SA, S, A), ss = Centred(s, SS, S, S) * 1.001;
        return ((Centred(s, AX, A, X) * ss) - (Centred(s, SX, S, X) * sa)) / ((aa * ss) - (sa * sa));
    });

    public Estimate Offset => _sums.Measure(s => (s[X] - (Gain(s) * s[A])) / s[Count]);

    public Estimate RmsError =>
        _sums.Measure(s => Math.Sqrt(Math.Max(0, Centred(s, XX, X, X) - (Gain(s) * Centred(s, AX, A, X))) / (s[Count] - 2)));

    private static double Gain(double[] sums) => Centred(sums, AX, A, X) / Centred(sums, AA, A, A);

    private static double Centred(double[] sums, int product, int first, int second) =>
        sums[product] - (sums[first] * sums[second] / sums[Count]);
}
