using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.DectMultimod;

/// <summary>
/// Blocks 30 and 31: follows the carrier's phase, so that each modulator starts where the one before it stopped.
/// </summary>
internal class PhaseComputer
{
    /// <summary>The prior art, in which every modulator starts from phase 0.</summary>
    public static PhaseComputer PriorArt { get; } = new Restarting();

    /// <summary>The phase before an interval's first symbol, given the phases so far.</summary>
    public virtual double Seed(Interval interval, double[] phases) =>
        interval.FirstSymbol == 0 ? 0 : phases[interval.FirstSymbol - 1];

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
            double[] changes = PhaseChanges(interval, index);
            int[] labels = Bits.ToWords(bits.AsSpan(interval.BitRange), interval.BitsPerSymbol);
            double phase = Seed(interval, phases);
            for (int k = 0; k < labels.Length; k++)
            {
                phase += changes[labels[k]];
                phases[interval.FirstSymbol + k] = phase;
            }
        }

        return phases;
    }

    public Complex32[] Points(byte[] bits, FrameFormat format, double index) =>
        Array.ConvertAll(Phases(bits, format, index), Phase.Phasor);

    /// <summary>Δ of each label, in radians.</summary>
    protected virtual double[] PhaseChanges(Interval interval, double index)
    {
        if (interval.Keying == Keying.Gfsk)
        {
            return [-Math.PI * index, Math.PI * index];
        }

        int order = 1 << interval.BitsPerSymbol;
        return [.. Enumerable.Range(0, order).Select(label => Math.PI * ((2 * Constellation.FromGray(label)) + 1) / order)];
    }

    private sealed class Restarting : PhaseComputer
    {
        public override double Seed(Interval interval, double[] phases) => 0;
    }
}
