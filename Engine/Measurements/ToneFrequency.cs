using TestBench.Engine.Dsp;
using TestBench.Engine.Synchronisation;

namespace TestBench.Engine.Measurements;

/// <summary>
/// The frequency of the strongest sine wave in a band, with the uncertainty that the wander of its phase shows.
/// </summary>
internal static class ToneFrequency
{
    private const int Parts = 16;

    /// <summary>In cycles per sample. There is none for silence.</summary>
    public static Estimate Of(float[] samples, double lowest = 0, double highest = 0.5)
    {
        int length = samples.Length / Parts;
        var tone = Tone.Strongest(samples, lowest, highest);
        if (length < 4 || !(tone.Amplitude.Magnitude > 0))
        {
            return Estimate.None;
        }

        // The window keeps the tone's mirror image, and any other tone, out of each part's phase.
        var mixed = Oscillator.Shift(Samples.ToComplex(samples), -tone.Frequency);
        var window = Samples.ToComplex(Windows.Hann(length));
        var phases = Enumerable.Range(0, Parts).Select(part => Correlation.Dot(mixed.AsSpan(part * length), window).Phase);
        var radiansPerPart = PhaseSlope.Fit(phases).Slope;
        return (radiansPerPart * (1 / Math.Tau / length)) + tone.Frequency;
    }
}
