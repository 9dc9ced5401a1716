using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.DectMultimod;
using static TestBench.Engine.Systems.DectMultimod.FrameFormat;

namespace TestBench.StepDefinitions.Suites.DectMultimod;

/// <summary>
/// Lays a burst over the ideal one. Delay, gain and phase come from the first interval alone, so any mismatch of the second
/// stays in the result. The carrier's frequency comes from the second, where a wrong deviation cannot pass for an offset.
/// </summary>
internal static class BurstAlignment
{
    // Symbols this near the junction depend on both intervals.
    private const int Guard = 4;

    public static Complex32[] Align(Complex32[] burst, Complex32[] ideal, int firstIntervalSymbols)
    {
        // Turns over one symbol correlate whatever the carrier's frequency.
        double lag =
            Correlation.PeakLag(KnownSymbols.Turns(burst, SamplesPerSymbol), KnownSymbols.Turns(ideal, SamplesPerSymbol));
        if (!double.IsFinite(lag))
        {
            return new Complex32[ideal.Length];
        }

        var aligned = Padding.Slice<Complex32>(burst, (int)Math.Round(lag), ideal.Length);

        // Products are taken at the matched filter's output, once a symbol, where they do not depend on the data.
        Complex32[] got = MatchedFilter.Centred(aligned), wanted = MatchedFilter.Centred(ideal);
        int[] instants = [.. Enumerable.Range(0, (ideal.Length / SamplesPerSymbol) - (2 * PulseSpan) - Guard)
            .Skip(firstIntervalSymbols + Guard).Select(Instant)];
        double cyclesPerSymbol = Tone.Strongest([.. instants.Select(n => got[n] * wanted[n].Conjugate())]).Frequency;
        new Oscillator(-cyclesPerSymbol / SamplesPerSymbol).Mix(aligned);

        var first = Instant(0)..Instant(firstIntervalSymbols - Guard);
        double late =
            Correlation.PeakLag(aligned.AsSpan(..Instant(firstIntervalSymbols)), ideal.AsSpan(first)) - first.Start.Value;
        aligned = Interpolation.Delay(aligned, double.IsFinite(late) ? -late : 0);
        var gain = Correlation.Dot(aligned.AsSpan(first), ideal.AsSpan(first)) / Correlation.Dot(
            ideal.AsSpan(first), ideal.AsSpan(first));
        return Samples.Scaled(Oscillator.Shift(aligned, 0, -gain.Phase), 1 / gain.Magnitude);
    }
}
