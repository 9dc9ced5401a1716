using MathNet.Numerics;
using TestBench.Engine.Dsp;
using static TestBench.Engine.Systems.DectMultimod.FrameFormat;

namespace TestBench.Engine.Systems.DectMultimod;

/// <summary>A GFSK modulator and a linear one, joined by a hard multiplexer or by one common filter.</summary>
internal sealed record Transmitter
{
    private const int RampSymbols = 4;
    private const int GaussianSpan = 2;

    // An interval's first and last bit are held this long: for the ramp, and for the Gaussian filter to settle.
    private const int HeldSymbols = RampSymbols + GaussianSpan;

    private static readonly FirInterpolator RootRaisedCosine = new(Pulse, SamplesPerSymbol);
    private static readonly Fir Gaussian = new(Pulses.Gaussian(SamplesPerSymbol, GaussianSpan, bandwidthTime: 0.5));

    public PhaseComputer Computer { get; init; } = new();

    public FirInterpolator Shaper { get; init; } = RootRaisedCosine;

    /// <summary>What lies between the PSK modulator's filter and the multiplexer.</summary>
    public Func<Complex32[], Complex32[]> PskPath { get; init; } = samples => samples;

    /// <summary>The embodiment with one output filter for all modulations.</summary>
    public Complex32[] SingleFilter(byte[] bits, FrameFormat format, double index) =>
        Shaper.Convolve(Computer.Points(bits, format, index));

    /// <summary>
    /// The embodiment with a filter for each modulator. The multiplexer switches just after an interval's last instant.
    /// </summary>
    public Complex32[] SplitFilters(byte[] bits, FrameFormat format, double index)
    {
        double[] computed = Computer.Phases(bits, format, index), continuous = new PhaseComputer().Phases(bits, format, index);

        // The linear chain runs through the whole frame, so its filter is loaded when its turn comes.
        var burst = PskPath(Shaper.Convolve(Array.ConvertAll(continuous, Phase.Phasor)));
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
                // Samples by which n lies before the frame's first symbol starts, or after its last one ends.
                int outside = Math.Max(Instant(-1) - n, n - Instant(format.Symbols - 1));
                double ramp = (double)outside / (RampSymbols * SamplesPerSymbol);
                burst[n] = ramp <= 0 ? gfsk[n - origin] : ramp < 1
                    ? gfsk[n - origin] * (float)Math.Pow(double.CosPi(ramp / 2), 2) : 0;
            }
        }

        return burst;
    }

    private static Complex32[] Gfsk(byte[] bits, double index, double seedRadians)
    {
        float[] levels = [.. Enumerable.Range(-HeldSymbols, bits.Length + (2 * HeldSymbols))
            .Select(k => (2f * bits[Math.Clamp(k, 0, bits.Length - 1)]) - 1)];
        float[] frequency = Gaussian.Convolve(new RectangularPulses(SamplesPerSymbol).Shape(levels));
        return FmModulator.Modulate(
            frequency, Math.PI * index / SamplesPerSymbol, seedRadians - (HeldSymbols * levels[0] * Math.PI * index));
    }
}
