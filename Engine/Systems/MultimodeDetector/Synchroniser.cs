using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Systems.MultimodeDetector;

/// <summary>
/// [0029], [0030]: tunes the local oscillator to a bare carrier, and matches its phase by a shift of whole samples.
/// </summary>
internal sealed record Synchroniser
{
    private const double SearchHz = 2000;
    private const double GoodMatch = 0.999;
    private const int HighestFactor = 32;

    /// <summary>The step of the shift, in interpolated samples, at each n.</summary>
    public Func<int, int> ShiftStep { get; init; } = _ => 1;

    /// <param name="factor">Null for the least power of two that gives a good match.</param>
    public LocalOscillator Run(float[] y, double nominalHz, int? factor)
    {
        if (y.Length < 256)
        {
            throw new InputException($"synchronisation takes 256 samples or more, not {y.Length}");
        }

        var carrier = Tone.Strongest(
            Samples.ToComplex([.. y.Zip(Windows.Hann(y.Length), (sample, weight) => sample * weight)]),
            (nominalHz - SearchHz) / Mode.SampleRateHz,
            (nominalHz + SearchHz) / Mode.SampleRateHz);
        double Match(LocalOscillator local) => Math.Cos(carrier.Amplitude.Phase - local.RadiansAt(0));

        for (int n = factor ?? 1; ; n *= 2)
        {
            var best = Enumerable.Range(0, (int)Math.Ceiling(n / carrier.Frequency)).Where(shift => shift % ShiftStep(n) == 0)
                .Select(shift => new LocalOscillator(carrier.Frequency * Mode.SampleRateHz, n, shift)).MaxBy(Match)!;
            if (factor is not null || n == HighestFactor || Match(best) >= GoodMatch)
            {
                return best;
            }
        }
    }
}
