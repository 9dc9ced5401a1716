using MathNet.Numerics;
using TestBench.Engine.Dsp;
using Complex = System.Numerics.Complex;

namespace TestBench.Engine.Synchronisation;

/// <summary>
/// x[n]·conj(x[n − lag]), whose angle is the signal's turn over the lag. The carrier's phase drops out of it, and a carrier
/// offset only adds a constant angle.
/// </summary>
internal static class DelayProducts
{
    /// <summary>One product for each sample. The first <paramref name="lag"/> have nothing before them, and are zero.</summary>
    public static Complex32[] Of(ReadOnlySpan<Complex32> samples, int lag)
    {
        var products = new Complex32[samples.Length];
        for (int n = lag; n < products.Length; n++)
        {
            products[n] = samples[n] * samples[n - lag].Conjugate();
        }

        return products;
    }

    /// <summary>The same for a sequence whose start follows on from its end, such as the bins of a transform.</summary>
    public static Complex32[] Cyclic(ReadOnlySpan<Complex32> samples, int lag) =>
        Of([.. samples[^lag..], .. samples], lag)[lag..];

    /// <summary>The sum of all products, whose angle is the mean turn.</summary>
    public static Complex Sum(ReadOnlySpan<Complex32> samples, int lag) => Correlation.Dot(samples[lag..], samples);
}
