using MathNet.Numerics;
using TestBench.Engine.Dsp;
using static TestBench.Engine.Systems.DectMultimod.FrameFormat;

namespace TestBench.Engine.Systems.DectMultimod;

/// <summary>A GFSK modulator and a linear one, joined by a hard multiplexer or by one common filter.</summary>
internal class Transmitter
{
    private const int RampSymbols = 4;
    private const int GaussianSpan = 2;

    // An interval's first and last bit are held this long: for the ramp, and for the Gaussian filter to settle.
    private const int HeldSymbols = RampSymbols + GaussianSpan;

    private static readonly FirInterpolator RootRaisedCosine = new(Pulse, SamplesPerSymbol);
    private static readonly Fir Gaussian = new(Pulses.Gaussian(SamplesPerSymbol, GaussianSpan, bandwidthTime: 0.5));

    public PhaseComputer Computer { get; init; } = new();

    public FirInterpolator Shaper { get; init; } = RootRaisedCosine;

    /// <summary>The embodiment with one output filter for all modulations.</summary>
    public Complex32[] SingleFilter(byte[] bits, FrameFormat format, double index) =>
        Shaper.Convolve(Computer.Points(bits, format, index));

    /// <summary>
    /// The embodiment with a filter for each modulator. The multiplexer switches just after an interval's last instant.
    /// </summary>
    public Complex32[] SplitFilters(byte[] bits, FrameFormat format, double index)
    {
        double[] computed = Computer.Phases(bits, format, index);
        double[] continuous = new PhaseComputer().Phases(bits, format, index);

        // The linear chain runs through the whole frame, so its filter is loaded when its turn comes.
        var burst = LinearChain(continuous);
        foreach (var interval in format.Intervals)
        {
            int from = interval.FirstSymbol == 0 ? 0 : Instant(interval.FirstSymbol - 1) + 1;
            int to = interval.EndSymbol == format.Symbols ? burst.Length : Instant(interval.EndSymbol - 1) + 1;
            if (interval.Keying != Keying.Gfsk)
            {
                // The seed sets the phase of the whole modulator, the contents of its filter included.
                new Oscillator(0, computed[interval.FirstSymbol] - continuous[interval.FirstSymbol]).Mix(burst.AsSpan(from..to));
                continue;
            }

            var gfsk = Gfsk(bits[interval.BitRange], index, Computer.Seed(interval, computed));
            int origin = Instant(interval.FirstSymbol - 1 - HeldSymbols) + 1 - Gaussian.Delay;
            for (int n = from; n < to; n++)
            {
                float amplitude = RampAt(n, format);
                burst[n] = amplitude > 0 ? gfsk[n - origin] * amplitude : Complex32.Zero;
            }
        }

        return burst;
    }

    /// <summary>The PSK modulator and its filter, up to the multiplexer.</summary>
    protected virtual Complex32[] LinearChain(double[] phases) => Shaper.Convolve(Array.ConvertAll(phases, Phase.Phasor));

    // A raised cosine, which rises before the frame's first symbol starts, and falls after its last one ends.
    private static float RampAt(int sample, FrameFormat format)
    {
        int samplesOutside = Math.Max(Instant(-1) - sample, sample - Instant(format.Symbols - 1));
        double shareOfRamp = (double)samplesOutside / (RampSymbols * SamplesPerSymbol);
        return shareOfRamp switch
        {
            <= 0 => 1,
            < 1 => (float)Math.Pow(double.CosPi(shareOfRamp / 2), 2),
            _ => 0,
        };
    }

    private static Complex32[] Gfsk(byte[] bits, double index, double seedRadians)
    {
        float LevelOf(int symbol) => (2f * bits[Math.Clamp(symbol, 0, bits.Length - 1)]) - 1;
        float[] levels = [.. Enumerable.Range(-HeldSymbols, bits.Length + (2 * HeldSymbols)).Select(LevelOf)];
        float[] frequency = Gaussian.Convolve(new RectangularPulses(SamplesPerSymbol).Shape(levels));

        // The phase must arrive at the seed once the held bits are over.
        double heldRadians = HeldSymbols * levels[0] * Math.PI * index;
        return FmModulator.Modulate(frequency, Math.PI * index / SamplesPerSymbol, seedRadians - heldRadians);
    }
}
