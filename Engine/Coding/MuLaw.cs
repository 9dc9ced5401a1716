using System.Numerics;

namespace TestBench.Engine.Coding;

/// <summary>The µ-law of G.711, for samples within ±1.</summary>
internal static class MuLaw
{
    private const int FullScale = 8192;
    private const int Bias = 33;

    /// <summary>What is left of a sample after coding and decoding.</summary>
    public static float Quantise(float sample)
    {
        // With the bias, each of the eight segments is one octave, cut into 16 steps.
        int biased = (int)Math.Min((MathF.Abs(sample) * FullScale) + Bias, FullScale - 1);
        int halfStepBits = BitOperations.Log2((uint)biased) - 5;
        return MathF.CopySign(((((biased >> halfStepBits) | 1) << halfStepBits) - Bias) / (float)FullScale, sample);
    }
}
