using MathNet.Numerics;

namespace TestBench.Engine.Measurements;

/// <summary>
/// The error vector magnitude of symbols that already have the gain and phase of their ideal points. Where these are unknown,
/// <see cref="VectorFigures"/> fits them first.
/// </summary>
internal static class ErrorVectors
{
    /// <summary>|received − ideal|² for each symbol.</summary>
    public static float[] Powers(ReadOnlySpan<Complex32> received, ReadOnlySpan<Complex32> ideal)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(received.Length, ideal.Length);
        float[] powers = new float[received.Length];
        for (int k = 0; k < powers.Length; k++)
        {
            powers[k] = (received[k] - ideal[k]).MagnitudeSquared;
        }

        return powers;
    }

    /// <summary>The rms error over the rms of the constellation.</summary>
    public static Estimate EvmPercent(Estimate meanErrorPower, double meanIdealPower = 1) =>
        meanErrorPower.Root() * (100 / Math.Sqrt(meanIdealPower));

    /// <summary>The longest error vector. It is NaN if any is.</summary>
    public static double Largest(IEnumerable<float> errorPowers) => Math.Sqrt(errorPowers.Aggregate(0f, MathF.Max));
}
