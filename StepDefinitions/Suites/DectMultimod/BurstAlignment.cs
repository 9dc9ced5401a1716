using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Synchronisation;
using static TestBench.Engine.Systems.DectMultimod.FrameFormat;

namespace TestBench.StepDefinitions.Suites.DectMultimod;

/// <summary>
/// Lays a burst over the ideal one. Delay, gain and phase come from the first interval alone, so any mismatch of the second
/// stays in the result. The carrier's frequency comes from the second, where a wrong deviation cannot pass for an offset.
/// </summary>
internal static class BurstAlignment
{
    // Symbols this near the junction depend on both intervals.
    public const int GuardSymbols = 4;

    public static Complex32[] Align(Complex32[] burst, Complex32[] ideal, int firstIntervalSymbols)
    {
        // Turns over one symbol correlate whatever the carrier's frequency.
        double lag = Correlation.PeakLag(DelayProducts.Of(burst, SamplesPerSymbol), DelayProducts.Of(ideal, SamplesPerSymbol));
        if (!double.IsFinite(lag))
        {
            return new Complex32[ideal.Length];
        }

        var aligned = Padding.Slice<Complex32>(burst, (int)Math.Round(lag), ideal.Length);
        new Oscillator(-CyclesPerSymbol(aligned, ideal, firstIntervalSymbols) / SamplesPerSymbol).Mix(aligned);

        var steady = Instant(0)..Instant(firstIntervalSymbols - GuardSymbols);
        var pattern = ideal.AsSpan(steady);
        double lateSamples = Correlation.PeakLag(aligned.AsSpan(..Instant(firstIntervalSymbols)), pattern) - Instant(0);
        aligned = Interpolation.Delay(aligned, double.IsFinite(lateSamples) ? -lateSamples : 0);

        var gain = Correlation.Dot(aligned.AsSpan(steady), pattern) / Correlation.Dot(pattern, pattern);
        return Samples.Scaled(Oscillator.Shift(aligned, 0, -gain.Phase), 1 / gain.Magnitude);
    }

    // Products are taken at the matched filter's output, once a symbol, where they do not depend on the data.
    private static double CyclesPerSymbol(Complex32[] burst, Complex32[] ideal, int firstIntervalSymbols)
    {
        var got = MatchedFilter.Centred(burst);
        var wanted = MatchedFilter.Centred(ideal);
        int frameSymbols = (ideal.Length / SamplesPerSymbol) - (2 * PulseSpan);
        var instants = Enumerable.Range(0, frameSymbols - GuardSymbols).Skip(firstIntervalSymbols + GuardSymbols).Select(Instant);
        return Tone.Strongest([.. instants.Select(n => got[n] * wanted[n].Conjugate())]).Frequency;
    }
}
