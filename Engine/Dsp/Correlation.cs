using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace TestBench.Engine.Dsp;

/// <summary>Cross-correlation: c[lag] = Σ signal[lag + n]·conj(pattern[n]).</summary>
internal static class Correlation
{
    /// <summary>Σ a[n]·conj(b[n]) over the length they share.</summary>
    public static Complex Dot(ReadOnlySpan<Complex32> a, ReadOnlySpan<Complex32> b)
    {
        double real = 0, imaginary = 0;
        for (int n = 0; n < Math.Min(a.Length, b.Length); n++)
        {
            var product = a[n] * b[n].Conjugate();
            real += product.Real;
            imaginary += product.Imaginary;
        }

        return new Complex(real, imaginary);
    }

    /// <summary>Every lag at which the two overlap. Element i holds lag i − (pattern length − 1).</summary>
    public static Complex32[] Full(ReadOnlySpan<Complex32> signal, ReadOnlySpan<Complex32> pattern)
    {
        if (signal.IsEmpty || pattern.IsEmpty)
        {
            return [];
        }

        int count = signal.Length + pattern.Length - 1, size = Fft.SizeFor(count);
        Complex32[] a = Padding.Slice(signal, 1 - pattern.Length, size), b = Padding.Slice(pattern, 0, size);
        Fft.Forward(a);
        Fft.Forward(b);
        for (int k = 0; k < size; k++)
        {
            a[k] *= b[k].Conjugate();
        }

        Fft.Inverse(a);
        return a[..count];
    }

    /// <summary>The lags, from 0, at which the pattern lies wholly inside the signal.</summary>
    public static Complex32[] Sliding(ReadOnlySpan<Complex32> signal, ReadOnlySpan<Complex32> pattern) =>
        signal.Length < pattern.Length || pattern.IsEmpty ? [] : Full(signal, pattern)[(pattern.Length - 1)..signal.Length];

    /// <inheritdoc cref="Sliding(ReadOnlySpan{Complex32}, ReadOnlySpan{Complex32})"/>
    public static float[] Sliding(ReadOnlySpan<float> signal, ReadOnlySpan<float> pattern)
    {
        float[] result = new float[pattern.IsEmpty ? 0 : Math.Max(0, signal.Length - pattern.Length + 1)];
        FirKernel.Run(signal, pattern, 1, result);
        return result;
    }

    /// <summary>
    /// The lag of the largest magnitude, to a fraction of a sample. It may be negative; it is 0 with no samples.
    /// </summary>
    public static double PeakLag(ReadOnlySpan<Complex32> signal, ReadOnlySpan<Complex32> pattern)
    {
        var correlation = Full(signal, pattern);
        if (correlation.Length == 0)
        {
            return 0;
        }

        double peak = System.Numerics.Tensors.TensorPrimitives.IndexOfMax<float>(Samples.Powers(correlation));
        foreach (double step in (ReadOnlySpan<double>)[0.5, 0.1])
        {
            peak += step * Interpolation.PeakOffset(Height(peak - step), Height(peak), Height(peak + step));
        }

        return peak - (pattern.Length - 1);

        double Height(double position) => Interpolation.Sinc.At(correlation, position).Magnitude;
    }
}
