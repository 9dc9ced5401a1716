namespace TestBench.Engine.Measurements;

/// <summary>
/// The least-squares fit x = deviation·a + offset, of measured frequencies x to levels a whose outermost are ±1.
/// </summary>
internal sealed class FskFigures
{
    private const int Count = 0, A = 1, X = 2, AA = 3, AX = 4, XX = 5;

    private readonly BatchSums _sums;

    public FskFigures(float[] measured, float[] levels) => _sums = new BatchSums(measured.Length, (from, to) =>
    {
        double a1 = 0, x1 = 0, aa = 0, ax = 0, xx = 0;
        for (int k = from; k < to; k++)
        {
            double a = levels[k], x = measured[k];
            (a1, x1, aa, ax, xx) = (a1 + a, x1 + x, aa + (a * a), ax + (a * x), xx + (x * x));
        }

        return [to - from, a1, x1, aa, ax, xx];
    });

    /// <summary>The outer level at the symbol centres.</summary>
    public Estimate Deviation => _sums.Measure(Gain);

    public Estimate Offset => _sums.Measure(s => (s[X] - (Gain(s) * s[A])) / s[Count]);

    public Estimate RmsError =>
        _sums.Measure(s => Math.Sqrt(Math.Max(0, Centred(s, XX, X, X) - (Gain(s) * Centred(s, AX, A, X))) / (s[Count] - 2)));

    private static double Gain(double[] sums) => Centred(sums, AX, A, X) / Centred(sums, AA, A, A);

    private static double Centred(double[] sums, int product, int first, int second) =>
        sums[product] - (sums[first] * sums[second] / sums[Count]);
}
