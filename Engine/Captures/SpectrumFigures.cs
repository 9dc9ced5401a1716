using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <summary>Level, occupied bandwidth, adjacent-channel power and mask margin, from the spectrum of the bursts alone.</summary>
/// <param name="carrierHz">Where the carrier lies in that spectrum.</param>
internal sealed class SpectrumFigures(Spectrum spectrum, double carrierHz, Tuner tuner, AnalyserSettings settings)
{
    // Leakage through the window, and ripple in the resampler.
    private const double FloorDb = 0.03;

    // Twice the signal's own width takes in its skirts, and as little as can be of its neighbours.
    private double SpanHz => Math.Min(2 * tuner.Channel.HalfWidthHz, tuner.ReachHz);

    public IEnumerable<Figure> Measure(List<string> warnings)
    {
        // The other half of a real signal's power was at negative frequencies.
        var power = spectrum.Measure(part => part.BandPower(-SpanHz, SpanHz)) * (settings.Input == InputKind.Audio ? 2 : 1);
        yield return new Figure("level", "Level", "dBFS", InDecibels(power));
        yield return new Figure("occupiedBandwidth", "Occupied bandwidth (99 %)", "Hz", OccupiedBandwidth());
        if (settings.ChannelSpacingHz is { } spacingHz && Reaches(1.5 * spacingHz))
        {
            Estimate Neighbour(double offsetHz) =>
                InDecibels(
                    spectrum.Measure(part => Decibels.ToPower(part.AdjacentChannelPowerDb(offsetHz, spacingHz, carrierHz))));
            yield return new Figure("acpLower", $"Adjacent channel, −{spacingHz:0.#} Hz", "dBc", Neighbour(-spacingHz));
            yield return new Figure("acpUpper", $"Adjacent channel, +{spacingHz:0.#} Hz", "dBc", Neighbour(spacingHz));
        }
        else if (settings.ChannelSpacingHz is not null && settings.Input == InputKind.Iq)
        {
            warnings.Add("the adjacent channels lie partly outside the captured band, so their power is not measured");
        }

        if (settings.Mask is { } mask)
        {
            yield return Reaches(mask.ReachHz)
                ? new Figure("maskMargin", "Margin below the mask", "dB", mask.Margin(spectrum, carrierHz).MarginDb)
                : throw new InputException(
                    $"the mask reaches {mask.ReachHz} Hz from the carrier, and the capture only {tuner.ReachHz:0} Hz");
        }
    }

    // The lower side, which is the wider one, stands for both. Past 10 dB it would say nothing more.
    private static Estimate InDecibels(Estimate power) => new Estimate(
        Decibels.FromPower(power.Value), -Decibels.FromPower(Math.Max(0.1, 1 - (power.Uncertainty / power.Value))))
            .Widened(FloorDb);

    private bool Reaches(double offsetHz) => offsetHz + Math.Abs(carrierHz) <= tuner.ReachHz;

    // Noise widens the band, and cannot be told from the signal's own skirts. The uncertainty covers both readings.
    private Estimate OccupiedBandwidth()
    {
        var width = spectrum.Measure(part => part.OccupiedBandwidthHz(0.99, -SpanHz, SpanHz));
        float[] powers = spectrum.BinPowers.ToArray();
        float[] edges =
            [.. powers.Where((_, bin) => Math.Abs(spectrum.FrequencyHz(bin)) / SpanHz is > 0.85 and <= 1).DefaultIfEmpty()];
        float floor = edges.Average();
        var cleared =
            new Spectrum([.. powers.Select(power => Math.Max(0, power - floor))], spectrum.SampleRateHz, spectrum.ResolutionHz);
        return width.Widened(1.2 * (width.Value - cleared.OccupiedBandwidthHz(0.99, -SpanHz, SpanHz)))
            .Widened(spectrum.ResolutionHz / 2);
    }
}
