using TestBench.Engine.Dsp;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;

namespace TestBench.Engine.Systems.VoiceFaxRelay;

/// <summary>What a telephone line carries besides modems.</summary>
internal static class TestSounds
{
    private const double SpeechDbm0 = -16;

    /// <summary>Harmonics 2 to 15 of a pitch that wanders from 100 to 220 Hz, in four syllables a second.</summary>
    public static float[] Speech(int count)
    {
        float[] samples = new float[count];
        for (int n = 0; n < count; n++)
        {
            double t = (double)n / SampleRateHz, sum = 0;
            var turn = Phase.Phasor(Math.Tau * ((160 * t) + (60 * (1 - Math.Cos(2.6 * Math.PI * t)) / (2.6 * Math.PI))));
            var harmonic = turn;
            for (int k = 2; k <= 15; k++)
            {
                harmonic *= turn;
                sum += harmonic.Imaginary / k;
            }

            samples[n] = (float)(Math.Pow(Math.Sin(4 * Math.PI * t), 2) * sum);
        }

        return Samples.Scaled(samples, Math.Sqrt(PowerOf(SpeechDbm0) / Samples.MeanPower(samples)));
    }

    /// <summary>Each tone at the level of a burst.</summary>
    public static float[] Tones(int count, params double[] frequenciesHz) => [.. Enumerable.Range(0, count).Select(n =>
        (float)(Math.Sqrt(2 * PowerOf(BurstLevelDbm0)) * frequenciesHz.Sum(
            hertz => Math.Sin(Math.Tau * hertz * n / SampleRateHz))))];

    /// <summary>All 16 pairs, for 100 ms each with a pause as long.</summary>
    public static float[] Dtmf() =>
    [
        .. from low in new[] { 697.0, 770, 852, 941 }
           from high in new[] { 1209.0, 1336, 1477, 1633 }
           from sample in Tones(SampleRateHz / 10, low, high).Concat(new float[SampleRateHz / 10])
           select sample,
    ];
}
