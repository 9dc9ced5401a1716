using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;

namespace TestBench.Engine.Systems.VoiceFaxRelay;

/// <summary>
/// The bench's line. With u = (f − 1700 Hz)/1200 Hz, it loses 3u² dB and delays by 0.5u² ms. Then come a carrier shift of
/// ±7 Hz, a clock error of ±100 ppm, white noise, a gain, and the µ-law codec.
/// </summary>
internal static class TelephoneLine
{
    private const int Taps = 128;
    private static readonly (Fir Real, Fir Imaginary) Analytic = Design();

    /// <param name="snrDb">Of a burst as it is sent, against the noise in the whole 4 kHz.</param>
    public static float[] Apply(ReadOnlySpan<float> audio, double snrDb, double gainDb, SeededRandom random)
    {
        double EitherWay(double size) => random.Next(2) == 0 ? size : -size;
        Complex32[] shaped =
            [.. Analytic.Real.Centred(audio).Zip(Analytic.Imaginary.Centred(audio), (re, im) => new Complex32(re, im))];
        float[] heard = Resampler.Resample(
            Samples.RealParts(Oscillator.Shift(shaped, EitherWay(7) / SampleRateHz)), 1 + EitherWay(100e-6));
        GaussianNoise.Add(heard, Math.Sqrt(PowerOf(BurstLevelDbm0 - snrDb)), random);
        float gain = (float)Decibels.ToAmplitude(gainDb);
        return Array.ConvertAll(heard, sample => MuLaw.Quantise(gain * sample));
    }

    // Only the positive frequencies, so that the signal can be shifted.
    private static (Fir, Fir) Design()
    {
        const int Centre = (Taps / 2) - 1;
        var response = new Complex32[Taps];
        for (int bin = 1; bin < Taps / 2; bin++)
        {
            double u = (((double)bin * SampleRateHz / Taps) - 1700) / 1200;
            double cycles = (1200 * 0.5e-3 * u * u * u / 3) + ((double)bin * Centre / Taps);
            response[bin] = (float)(2 * Decibels.ToAmplitude(-3 * u * u)) * Phase.Phasor(-Math.Tau * cycles);
        }

        Fft.Inverse(response);
        float[] taper = Windows.Kaiser(Taps - 1, beta: 3);
        return (new Fir([.. taper.Zip(response, (weight, tap) => weight * tap.Real)]), new Fir(
            [.. taper.Zip(response, (weight, tap) => weight * tap.Imaginary)]));
    }
}
