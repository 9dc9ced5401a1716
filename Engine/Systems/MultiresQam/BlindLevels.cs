using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>
/// Finds the two levels of 16 shifted points from the signal alone ([0082]), by two-means clustering of |I| and |Q|.
/// </summary>
internal static class BlindLevels
{
    private const int Rounds = 20;

    public static (double Inner, double Outer) Estimate(Complex32[] samples)
    {
        double[] magnitudes = Array.ConvertAll(Samples.Interleaved(samples).ToArray(), value => (double)Math.Abs(value));
        double threshold = magnitudes.DefaultIfEmpty().Average(), inner = 0, outer = 0;
        for (int round = 0; round < Rounds; round++, threshold = (inner + outer) / 2)
        {
            inner = magnitudes.Where(value => value <= threshold).DefaultIfEmpty().Average();
            outer = magnitudes.Where(value => value > threshold).DefaultIfEmpty().Average();
        }

        return inner > 0 && outer > inner ? (inner, outer) : throw new InputException("the signal does not show two levels");
    }
}
