using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using static TestBench.Engine.Systems.MultilineModulator.PhaseRom;

namespace TestBench.StepDefinitions.Suites.MultilineModulator;

/// <summary>The samples of one multifrequency symbol, and the tones that they should hold.</summary>
internal sealed record TonePair(int Symbol, float[] Samples, double LowHz, double HighHz)
{
    private const double ToneHalfWidthHz = 30;

    // Half a second, so that the window's own skirts are far below the limit 20 Hz from a tone.
    private const int LongestSegment = 8192;

    public Spectrum Spectrum { get; } = Spectrum.Of(Samples, SampleRateHz, Math.Min(LongestSegment, Samples.Length / 2));

    public Estimate[] FrequencyErrorsHz()
    {
        double splitCyclesPerSample = (LowHz + HighHz) / 2 / SampleRateHz;
        var lowHz = ToneFrequency.Of(Samples, 0, splitCyclesPerSample) * SampleRateHz;
        var highHz = ToneFrequency.Of(Samples, splitCyclesPerSample) * SampleRateHz;
        return [lowHz + -LowHz, highHz + -HighHz];
    }

    public Estimate TwistDb() =>
        Spectrum.Measure(part => Decibels.FromPower(Near(part, HighHz, ToneHalfWidthHz) / Near(part, LowHz, ToneHalfWidthHz)));

    public Estimate ShareBeyond(double distanceHz) =>
        Spectrum.Measure(part => 1 - ((Near(part, LowHz, distanceHz) + Near(part, HighHz, distanceHz)) / part.TotalPower));

    private static double Near(Spectrum part, double toneHz, double distanceHz) =>
        part.BandPower(toneHz - distanceHz, toneHz + distanceHz);
}
