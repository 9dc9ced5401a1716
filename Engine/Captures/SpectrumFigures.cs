using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <summary>Level, occupied bandwidth, adjacent-channel power and mask margin, from the spectrum of the bursts alone.</summary>
/// <param name="carrierHz">Where the carrier lies in that spectrum.</param>
internal sealed class SpectrumFigures(Spectrum spectrum, double carrierHz, Tuner tuner, AnalyserSettings settings)
{
    // Leakage through the window, and ripple in the resampler.
    private const double FloorDb = 0.03;
    private const double OccupiedShare = 0.99;

    // Beyond this share of the span lies noise alone.
    private const double NoiseFrom = 0.85;
    private const double SafetyFactor = 1.2;

    // With less of the channel than this in the capture, a part of the signal's power is missing.
    private const double LeastShareOfChannel = 0.85;

    // Twice the signal's own width takes in its skirts, and as little as can be of its neighbours.
    private double SpanHz => Math.Min(2 * tuner.Channel.HalfWidthHz, tuner.ReachHz);

    public IEnumerable<Figure> Measure(List<string> warnings)
    {
        if (settings.Input == InputKind.Iq && tuner.ReachHz < LeastShareOfChannel * tuner.Channel.HalfWidthHz)
        {
            warnings.Add("the signal reaches the edge of the captured band, so its level and spectrum are not measured");
            if (settings.Mask is { } unreached)
            {
                yield return new Figure("maskMargin", "Margin below the mask", "dB", MarginDb(unreached));
            }

            yield break;
        }

        // The other half of a real signal's power was at negative frequencies.
        var power = spectrum.Measure(part => part.BandPower(-SpanHz, SpanHz)) * (settings.Input == InputKind.Audio ? 2 : 1);
        yield return new Figure("level", "Level", "dBFS", InDecibels(power));
        yield return new Figure("occupiedBandwidth", "Occupied bandwidth (99 %)", "Hz", OccupiedBandwidth());
        if (settings.ChannelSpacingHz is { } spacingHz && Reaches(1.5 * spacingHz))
        {
            yield return new Figure("acpLower", $"Adjacent channel, −{spacingHz:0.#} Hz", "dBc", NeighbourDb(-spacingHz));
            yield return new Figure("acpUpper", $"Adjacent channel, +{spacingHz:0.#} Hz", "dBc", NeighbourDb(spacingHz));
        }
        else if (settings.ChannelSpacingHz is not null && settings.Input == InputKind.Iq)
        {
            warnings.Add("the adjacent channels lie partly outside the captured band, so their power is not measured");
        }

        if (settings.Mask is { } mask)
        {
            yield return new Figure("maskMargin", "Margin below the mask", "dB", MarginDb(mask));
        }
    }

    // The lower side, which is the wider one, stands for both. Past 10 dB it would say nothing more.
    private static Estimate InDecibels(Estimate power)
    {
        double lowestShare = Math.Max(Decibels.ToPower(-10), 1 - (power.Uncertainty / power.Value));
        return new Estimate(Decibels.FromPower(power.Value), -Decibels.FromPower(lowestShare)).Widened(FloorDb);
    }

    // A channel is as wide as it is far from the next.
    private Estimate NeighbourDb(double offsetHz)
    {
        double Share(Spectrum part) => Decibels.ToPower(part.AdjacentChannelPowerDb(offsetHz, Math.Abs(offsetHz), carrierHz));
        return InDecibels(spectrum.Measure(Share));
    }

    private Estimate MarginDb(SpectrumMask mask)
    {
        if (!Reaches(mask.ReachHz))
        {
            throw new InputException(
                $"the mask reaches {mask.ReachHz} Hz from the carrier, and the capture only {tuner.ReachHz:0} Hz");
        }

        return mask.Margin(spectrum, carrierHz).MarginDb;
    }

    private bool Reaches(double offsetHz) => offsetHz + Math.Abs(carrierHz) <= tuner.ReachHz;

    // Noise widens the band, and cannot be told from the signal's own skirts. The uncertainty covers both readings.
    private Estimate OccupiedBandwidth()
    {
        double WidthHz(Spectrum part) => part.OccupiedBandwidthHz(OccupiedShare, -SpanHz, SpanHz);
        bool IsNoise(int bin) => Math.Abs(spectrum.FrequencyHz(bin)) / SpanHz is > NoiseFrom and <= 1;

        float[] powers = spectrum.BinPowers.ToArray();
        float floor = powers.Where((_, bin) => IsNoise(bin)).DefaultIfEmpty().Average();
        float[] aboveFloor = Array.ConvertAll(powers, power => Math.Max(0, power - floor));
        var widthHz = spectrum.Measure(WidthHz);
        double noiseHz = widthHz.Value - WidthHz(new Spectrum(aboveFloor, spectrum.SampleRateHz, spectrum.ResolutionHz));
        return widthHz.Widened(SafetyFactor * noiseHz).Widened(spectrum.ResolutionHz / 2);
    }
}
