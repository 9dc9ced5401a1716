using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Systems.MultimodeDetector;

/// <summary>
/// [0029], [0030]: tunes the local oscillator to a bare carrier, and matches its phase by a shift of whole samples.
/// </summary>
internal class Synchroniser
{
    private const double SearchHz = 2000;
    private const double GoodMatch = 0.999;
    private const int HighestFactor = 32;
    private const int FewestSamples = 256;

    /// <param name="factor">Null for the least power of two that gives a good match.</param>
    public LocalOscillator Run(float[] y, double nominalHz, int? factor)
    {
        if (y.Length < FewestSamples)
        {
            throw new InputException($"synchronisation takes {FewestSamples} samples or more, not {y.Length}");
        }

        var tapered = Samples.ToComplex([.. y.Zip(Windows.Hann(y.Length), (sample, weight) => sample * weight)]);
        var carrier = Tone.Strongest(
            tapered, (nominalHz - SearchHz) / Mode.SampleRateHz, (nominalHz + SearchHz) / Mode.SampleRateHz);
        double carrierHz = carrier.Frequency * Mode.SampleRateHz;
        double Match(LocalOscillator local) => Math.Cos(carrier.Amplitude.Phase - local.RadiansAt(0));

        for (int n = factor ?? 1; ; n *= 2)
        {
            var best = Shifts(n, carrier.Frequency).Select(shift => new LocalOscillator(carrierHz, n, shift)).MaxBy(Match)!;
            if (factor is not null || n == HighestFactor || Match(best) >= GoodMatch)
            {
                return best;
            }
        }
    }

    /// <summary>The shifts to try: every interpolated sample of one cycle of the carrier.</summary>
    protected virtual IEnumerable<int> Shifts(int factor, double cyclesPerSample) =>
        Enumerable.Range(0, (int)Math.Ceiling(factor / cyclesPerSample));
}
