using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.DabMultires;

/// <summary>Where a frame lies in a capture.</summary>
/// <param name="Start">The sample at which the prefix of the reference symbol is taken to begin.</param>
/// <param name="OffsetCarriers">The carrier's frequency error, in carrier spacings.</param>
internal readonly record struct FrameLock(int Start, double OffsetCarriers);

/// <summary>
/// Finds frames by the null symbol, the carrier by the prefixes and the reference symbol, and fine timing by that too.
/// </summary>
internal class Synchroniser
{
    private const int BlockSamples = 32;
    private const int MostWholeCarriers = 32;

    // The transform's window opens this much before the first path, which leaves room for a drifting clock.
    private const int EarlySamples = 24;

    // A path counts as the first if it has this share of the strongest one's power.
    private const float WeakestPath = 0.1f;

    private static readonly Complex32[] ReferenceSymbol = ModeOne.Ofdm.Modulate(ModeOne.ReferenceCells);

    // The step of the reference from each bin to the next, which no timing error changes much.
    private static readonly Complex32[] ReferenceSteps = StepsOf(ModeOne.Ofdm.Bins(ReferenceSymbol, start: 0));

    /// <summary>Every frame that lies wholly in the capture. The first null symbol must end within one frame's time.</summary>
    public IEnumerable<FrameLock> Frames(Complex32[] samples)
    {
        var ofdm = ModeOne.Ofdm;
        int lastStart = samples.Length - (ModeOne.Symbols * ofdm.SymbolLength) + (ofdm.PrefixLength / 2);
        for (int rough = EndOfNull(samples); rough <= lastStart;)
        {
            double offset = ofdm.OffsetFromPrefixes(samples, rough, ModeOne.Symbols);
            offset += WholeCarriers(ofdm.Bins(samples, rough - (ofdm.PrefixLength / 4), offset));
            int start = FirstPath(samples, rough, offset);
            yield return new FrameLock(start - EarlySamples,
                ofdm.OffsetFromPrefixes(samples, start, ModeOne.Symbols, near: offset));
            rough = start + ModeOne.FrameSamples;
        }
    }

    /// <summary>By how many bins the reference symbol has moved.</summary>
    protected virtual int WholeCarriers(Complex32[] bins)
    {
        var steps = StepsOf(bins);
        Complex32[] wrapped = [.. steps[^MostWholeCarriers..], .. steps, .. steps[..MostWholeCarriers]];
        float[] match = Samples.Powers(Correlation.Sliding(wrapped, ReferenceSteps));
        return match.Index().MaxBy(shift => shift.Item).Index - MostWholeCarriers;
    }

    private static Complex32[] StepsOf(Complex32[] bins) =>
        [.. bins.Select((bin, index) => bin * bins[(index + 1) % bins.Length].Conjugate())];

    // The steepest rise in power from one null symbol's time to the next, to within a few blocks.
    private static int EndOfNull(Complex32[] samples)
    {
        const int Window = ModeOne.NullSamples / BlockSamples, FewestBefore = 8;
        int blocks = Math.Min(samples.Length, ModeOne.FrameSamples + ModeOne.NullSamples) / BlockSamples;
        double[] energy = new double[blocks + 1];
        for (int block = 0; block < blocks; block++)
        {
            energy[block + 1] = energy[block] + Samples.MeanPower(samples.AsSpan(block * BlockSamples, BlockSamples));
        }

        // Without a floor, any edge within a silent null symbol would be infinitely steep.
        double Mean(int from, int to) => (energy[to] - energy[from]) / (to - from);
        double Rise(int edge) => Mean(edge, edge + Window) / (Mean(Math.Max(0, edge - Window), edge) + (0.01 * Mean(0, blocks)));
        int edges = blocks - Window - FewestBefore + 1;
        return edges > 0 ? BlockSamples * Enumerable.Range(FewestBefore, edges).MaxBy(Rise) : samples.Length;
    }

    // The correlation with the reference symbol is the channel's impulse response.
    private static int FirstPath(Complex32[] samples, int rough, double offsetCarriers)
    {
        int reach = ModeOne.Ofdm.PrefixLength;
        var around = Padding.Slice<Complex32>(samples, rough - reach, ReferenceSymbol.Length + (2 * reach));
        float[] paths = Samples.Powers(
            Correlation.Sliding(Oscillator.Shift(around, -offsetCarriers / ModeOne.Ofdm.FftSize), ReferenceSymbol));
        float strongest = paths.Max();
        return rough - reach + Array.FindIndex(paths, power => power >= WeakestPath * strongest);
    }
}
