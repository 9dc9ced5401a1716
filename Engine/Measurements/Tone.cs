using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using Complex = System.Numerics.Complex;

namespace TestBench.Engine.Measurements;

/// <summary>A spectral line, amplitude·e^(j2π·frequency·n), with its frequency in cycles per sample.</summary>
internal readonly record struct Tone(double Frequency, Complex Amplitude)
{
    /// <summary>
    /// The strongest line between two frequencies: the peak of the periodogram, which is the maximum-likelihood estimate.
    /// </summary>
    public static Tone Strongest(ReadOnlySpan<Complex32> samples, double lowest = -0.5, double highest = 0.5)
    {
        var bins = Padding.Slice(samples, 0, Fft.SizeFor(Math.Max(4, 2 * samples.Length)));
        Fft.Forward(bins);
        int first = (int)Math.Round(lowest * bins.Length);
        int mask = bins.Length - 1;
        float[] powers = new float[(int)Math.Round(highest * bins.Length) - first + 1];
        for (int i = 0; i < powers.Length; i++)
        {
            powers[i] = bins[(first + i) & mask].MagnitudeSquared;
        }

        int peak = first + TensorPrimitives.IndexOfMax<float>(powers);
        double HeightAt(int bin) => bins[bin & mask].Magnitude;
        double offset = Interpolation.PeakOffset(HeightAt(peak - 1), HeightAt(peak), HeightAt(peak + 1));
        double frequency = (peak + (double.IsNaN(offset) ? 0 : offset)) / bins.Length;

        // One Newton step on the periodogram takes out the bias of the parabola.
        var mixed = Oscillator.Shift(samples, -frequency);
        Complex sum = 0;
        Complex moment = 0;
        double middle = (mixed.Length - 1) / 2.0;
        for (int n = 0; n < mixed.Length; n++)
        {
            var value = new Complex(mixed[n].Real, mixed[n].Imaginary);
            sum += value;
            moment += value * (n - middle);
        }

        double slope = 12 * (moment / sum).Imaginary / (((double)mixed.Length * mixed.Length) - 1);
        slope = Math.Abs(slope) * mixed.Length < 1 ? slope : 0; // noise, or no samples
        var amplitude = sum / Math.Max(1, mixed.Length) * Complex.FromPolarCoordinates(1, -slope * middle);
        return new Tone(frequency + (slope / Math.Tau), amplitude);
    }

    /// <summary>The strongest sine wave in a real signal; its amplitude is the peak value. The mean is ignored.</summary>
    public static Tone Strongest(ReadOnlySpan<float> samples, double lowest = 0, double highest = 0.5)
    {
        float[] centred = samples.ToArray();
        TensorPrimitives.Subtract(centred, centred.DefaultIfEmpty().Average(), centred);
        var tone = Strongest(Samples.ToComplex(centred), lowest, highest);
        return tone with { Amplitude = 2 * tone.Amplitude };
    }

    /// <summary>The complex amplitude at a known frequency.</summary>
    public static Complex AmplitudeAt(ReadOnlySpan<Complex32> samples, double frequency) =>
        Correlation.Dot(samples, Oscillator.Tone(samples.Length, frequency)) / samples.Length;
}
