using TestBench.Engine.Dsp;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;

namespace TestBench.Engine.Systems.VoiceFaxRelay;

/// <summary>Channel 2 of V.21, synchronous: 300 bit/s, with a 1 at 1650 Hz and a 0 at 1850 Hz.</summary>
internal static class V21Modem
{
    private const double MarkHz = 1650;
    private const double SpaceHz = 1850;

    // How far each transition pulls the bit clock.
    private const double ClockGain = 0.2;

    private static readonly FaxRate Rate = FaxRate.Of(300);
    private static readonly PolyphaseFilter Channel = PolyphaseFilter.LowPass(600.0 / SampleRateHz, zeroCrossings: 6);

    public static float[] Modulate(byte[] bits)
    {
        float[] hertz = [.. Enumerable.Range(0, (int)((long)bits.Length * SampleRateHz / Rate.Baud))
            .Select(n => (float)(bits[(long)n * Rate.Baud / SampleRateHz] == 1 ? MarkHz : SpaceHz))];
        var carrier = FmModulator.Modulate(hertz, Math.Tau / SampleRateHz);
        Samples.Scale(carrier, Math.Sqrt(2 * PowerOf(BurstLevelDbm0)));
        return Samples.RealParts(carrier);
    }

    /// <summary>The audio power of each tone over the bit time around each sample, at the demodulator's rate.</summary>
    public static (float[] Mark, float[] Space) Tones(ReadOnlySpan<float> audio)
    {
        double spacing = (double)SampleRateHz / Rate.DemodulatorHz;
        var band = Channel.At(
            Baseband(audio, Rate.CarrierHz), [.. Enumerable.Range(0, (int)(audio.Length / spacing)).Select(n => n * spacing)]);
        var overOneBit = new Fir([.. Enumerable.Repeat(MathF.Sqrt(2) / Rate.SamplesPerSymbol, Rate.SamplesPerSymbol)]);
        float[] Power(double hertz) =>
            Samples.Powers(overOneBit.Centred(Oscillator.Shift(band, (Rate.CarrierHz - hertz) / Rate.DemodulatorHz)));
        return (Power(MarkHz), Power(SpaceHz));
    }

    /// <summary>From where the carrier is first detected to the end of the burst.</summary>
    public static byte[] Demodulate(ReadOnlySpan<float> audio)
    {
        var (mark, space) = Tones(audio);
        float[] lead = [.. mark.Zip(space, (one, zero) => one - zero)], level = [.. mark.Zip(space, Math.Max)];

        // Against the strongest 100 ms, so that line noise is not taken for the carrier.
        float[] smoothed = MovingAverage.Centred(level, halfWidth: Rate.DemodulatorHz / 20);
        double threshold = Math.Max(PowerOf(CarrierDetectDbm0), smoothed.DefaultIfEmpty().Max() / 2);
        int first = Array.FindIndex(level, power => power > threshold);
        if (first < 0)
        {
            return [];
        }

        double spacing = (double)SampleRateHz / Rate.DemodulatorHz, perBit = Rate.SamplesPerSymbol;
        double end = Math.Min(lead.Length - 1, BurstEnd(audio, (int)((first + perBit) * spacing)) / spacing);
        var clock = new LoopFilter(ClockGain, integralGain: 0);
        List<byte> bits = [];
        for (double centre = first + (perBit / 4); centre < end; centre += perBit)
        {
            bits.Add((byte)(Interpolation.Cubic(lead, centre) > 0 ? 1 : 0));
            for (int n = (int)centre; n < centre + perBit - 1 && n + 1 < lead.Length; n++)
            {
                if ((lead[n] > 0) != (lead[n + 1] > 0))
                {
                    centre += clock.Update(n + (lead[n] / (lead[n] - lead[n + 1])) - centre - (perBit / 2));
                    break;
                }
            }
        }

        return [.. bits];
    }
}
