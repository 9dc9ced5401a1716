using MathNet.Numerics;
using TestBench.Engine.Dsp;
using Complex = System.Numerics.Complex;

namespace TestBench.Engine.Channels;

/// <summary>A telephone pair of 26 AWG between equal resistances, by the usual RLGC fit for DSL loops.</summary>
internal sealed class TwistedPair(double lengthKm, double terminationOhms = 110)
{
    private const int Taps = 1024;

    // The fit is not quite causal, and a delay of part of a sample rings ahead of itself.
    private const int Precursor = 32;

    /// <summary>The voltage at the load, relative to that with no cable.</summary>
    public Complex Response(double frequencyHz)
    {
        double f = Math.Max(frequencyHz, 1e-3), r = Math.Pow(f / 806_338.63, 0.92930728);
        double ohms = Math.Pow(Math.Pow(286.17578, 4) + (0.1476962 * f * f), 0.25);
        double henries = (675.36888e-6 + (488.95186e-6 * r)) / (1 + r);
        Complex series = new(ohms, Math.Tau * f * henries), shunt = new(43e-9 * Math.Pow(f, 0.7), Math.Tau * f * 49e-9);
        Complex propagation = Complex.Sqrt(series * shunt) * lengthKm, mismatch = Complex.Sqrt(series / shunt) / terminationOhms;
        return 2 / ((2 * Complex.Cosh(propagation)) + ((mismatch + (1 / mismatch)) * Complex.Sinh(propagation)));
    }

    /// <summary>The signal at the far end, at its own length.</summary>
    public float[] Apply(ReadOnlySpan<float> samples, double sampleRateHz)
    {
        var response = new Complex32[Taps];
        for (int bin = 0; bin <= Taps / 2; bin++)
        {
            response[bin] = (Complex32)(Response(bin * sampleRateHz / Taps) * Complex.FromPolarCoordinates(
                1, -Math.Tau * bin * Precursor / Taps));
            response[(Taps - bin) % Taps] = response[bin].Conjugate();
        }

        Fft.Inverse(response);
        float[] output = new float[samples.Length];
        new Fir(Samples.RealParts(response)).Convolve(samples, Precursor, output.AsSpan());
        return output;
    }
}
