using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.MultilevelCoding;

/// <summary>Holds each symbol of a word for its duration, and averages it over that time again.</summary>
internal class PulseModem
{
    /// <summary>Enough to make every stated duration a whole number of samples.</summary>
    public const int SamplesPerInterval = 300;

    public float[] Shape(float[] symbols, WordScheme scheme) => new RectangularPulses(Lengths(scheme)).Shape(symbols);

    /// <summary>One value a symbol.</summary>
    public virtual float[] Integrate(float[] waveform, WordScheme scheme) =>
        new RectangularPulses(Lengths(scheme)).Average(waveform);

    /// <summary>The number of samples of each symbol of a word.</summary>
    protected int[] Lengths(WordScheme scheme) => Array.ConvertAll(scheme.Durations, SamplesFor);

    protected virtual int SamplesFor(double clockIntervals) => (int)Math.Round(SamplesPerInterval * clockIntervals);
}
