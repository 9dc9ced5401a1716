using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

internal static class Hilbert
{
    /// <summary>x + j·H{x}: the positive frequencies, doubled. The signal is taken as zero beyond its ends.</summary>
    public static Complex32[] Analytic(ReadOnlySpan<float> samples)
    {
        var bins = Padding.Slice<Complex32>(Samples.ToComplex(samples), 0, Fft.SizeFor((2 * samples.Length) + 2));
        Fft.Forward(bins);
        Samples.Scale(bins.AsSpan(1, (bins.Length / 2) - 1), 2);
        bins.AsSpan((bins.Length / 2) + 1).Clear();
        Fft.Inverse(bins);
        return bins[..samples.Length];
    }
}
