using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.VoiceFaxRelay;

/// <summary>Audio at 8 kHz, in which a sine of peak 1 is +3.14 dBm0.</summary>
internal static class Telephony
{
    public const int SampleRateHz = 8000;

    /// <summary>20 ms: one packet.</summary>
    public const int FrameSamples = 160;

    public const double BurstLevelDbm0 = -14;

    /// <summary>Below this there is no modem.</summary>
    public const double CarrierDetectDbm0 = -43;

    private const double FullScaleDbm0 = 3.14;
    private const int PowerSamples = 80;

    public static double PowerOf(double dbm0) => 0.5 * Decibels.ToPower(dbm0 - FullScaleDbm0);

    public static double Dbm0Of(double power) => Decibels.FromPower(2 * power) + FullScaleDbm0;

    /// <summary>
    /// Where the power over 10 ms falls 10 dB below that of the 20 ms from <paramref name="inside"/>; else the end of the
    /// audio.
    /// </summary>
    public static int BurstEnd(ReadOnlySpan<float> audio, int inside)
    {
        double floor = Samples.MeanPower(Padding.Slice(audio, inside, FrameSamples)) / 10;
        int end = Math.Max(0, inside);
        while (end + PowerSamples <= audio.Length && Samples.MeanPower(audio.Slice(end, PowerSamples)) >= floor)
        {
            end += PowerSamples / 8;
        }

        return end + PowerSamples <= audio.Length ? end : audio.Length;
    }

    /// <summary>
    /// The band around a carrier, moved to 0 Hz. Its image at twice the carrier is left for a filter to remove.
    /// </summary>
    public static Complex32[] Baseband(ReadOnlySpan<float> audio, double carrierHz) =>
        Oscillator.Shift(Samples.ToComplex(audio), -carrierHz / SampleRateHz);
}
