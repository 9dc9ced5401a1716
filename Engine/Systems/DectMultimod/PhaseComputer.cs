using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.DectMultimod;

/// <summary>
/// Blocks 30 and 31: follows the carrier's phase, so that each modulator starts where the one before it stopped.
/// </summary>
internal sealed record PhaseComputer
{
    /// <summary>The prior art, in which every modulator starts from phase 0.</summary>
    public static PhaseComputer PriorArt { get; } = new() { Seed = (_, _) => 0 };

    /// <summary>The phase before an interval's first symbol, given the phases so far.</summary>
    public Func<Interval, double[], double> Seed { get; init; } =
        (interval, phases) => interval.FirstSymbol == 0 ? 0 : phases[interval.FirstSymbol - 1];

    /// <summary>The modulation index that the computer reckons with, given that of the modulator.</summary>
    public Func<double, double> AssumedIndex { get; init; } = index => index;

    /// <summary>θ_k = θ_k−1 + Δ_k of every symbol, in radians.</summary>
    public double[] Phases(byte[] bits, FrameFormat format, double index)
    {
        if (bits.Length != format.BitCount)
        {
            throw new InputException($"the format holds {format.BitCount} bits, not {bits.Length}");
        }

        double[] phases = new double[format.Symbols];
        foreach (var interval in format.Intervals)
        {
            int order = 1 << interval.BitsPerSymbol, symbol = interval.FirstSymbol;
            double[] changes = [-Math.PI * AssumedIndex(index), Math.PI * AssumedIndex(index)];
            if (interval.Keying != Keying.Gfsk)
            {
                changes = [.. Enumerable.Range(0, order).OrderBy(Constellation.Gray)
                    .Select(step => Math.PI * ((2 * step) + 1) / order)];
            }

            double phase = Seed(interval, phases);
            foreach (int label in Bits.ToWords(bits.AsSpan(interval.BitRange), interval.BitsPerSymbol))
            {
                phases[symbol++] = phase += changes[label];
            }
        }

        return phases;
    }

    public Complex32[] Points(byte[] bits, FrameFormat format, double index) =>
        Array.ConvertAll(Phases(bits, format, index), Phase.Phasor);
}
