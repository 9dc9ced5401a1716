using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Synchronisation;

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

    // Without a floor, any edge within a silent null symbol would be infinitely steep.
    private const double FloorOfMeanPower = 0.01;

    private static readonly Complex32[] ReferenceSymbol = ModeOne.Ofdm.Modulate(ModeOne.ReferenceCells);

    // The step of the reference from each bin to the next, which no timing error changes much.
    private static readonly Complex32[] ReferenceSteps =
        DelayProducts.Cyclic(ModeOne.Ofdm.Bins(ReferenceSymbol, start: 0), lag: 1);

    /// <summary>Every frame that lies wholly in the capture. The first null symbol must end within one frame's time.</summary>
    public IEnumerable<FrameLock> Frames(Complex32[] samples)
    {
        var ofdm = ModeOne.Ofdm;
        int lastStart = samples.Length - (ModeOne.Symbols * ofdm.SymbolLength) + (ofdm.PrefixLength / 2);
        int rough = EndOfNull(samples);
        while (rough <= lastStart)
        {
            double fraction = ofdm.OffsetFromPrefixes(samples, rough, ModeOne.Symbols);
            double roughOffset = fraction + WholeCarriers(ofdm.Bins(samples, rough - (ofdm.PrefixLength / 4), fraction));
            int start = FirstPath(samples, rough, roughOffset);
            double offset = ofdm.OffsetFromPrefixes(samples, start, ModeOne.Symbols, near: roughOffset);
            yield return new FrameLock(start - EarlySamples, offset);
            rough = start + ModeOne.FrameSamples;
        }
    }

    /// <summary>By how many bins the reference symbol has moved.</summary>
    protected virtual int WholeCarriers(Complex32[] bins)
    {
        var steps = DelayProducts.Cyclic(bins, lag: 1);
        Complex32[] wrapped = [.. steps[^MostWholeCarriers..], .. steps, .. steps[..MostWholeCarriers]];
        return Peak.Highest(Samples.Powers(Correlation.Sliding(wrapped, ReferenceSteps))) - MostWholeCarriers;
    }

    // The steepest rise in power from one null symbol's time to the next, to within a few blocks.
    private static int EndOfNull(Complex32[] samples)
    {
        const int NullBlocks = ModeOne.NullSamples / BlockSamples;
        const int FewestBlocksBefore = 8;
        int blocks = Math.Min(samples.Length, ModeOne.FrameSamples + ModeOne.NullSamples) / BlockSamples;
        int edges = blocks - NullBlocks - FewestBlocksBefore + 1;
        if (edges <= 0)
        {
            return samples.Length;
        }

        double[] energyBefore = new double[blocks + 1];
        for (int block = 0; block < blocks; block++)
        {
            energyBefore[block + 1] = energyBefore[block] + Samples.MeanPower(samples.AsSpan(block * BlockSamples, BlockSamples));
        }

        double Power(int from, int to) => (energyBefore[to] - energyBefore[from]) / (to - from);
        double floor = FloorOfMeanPower * Power(0, blocks);
        double Rise(int edge) => Power(edge, edge + NullBlocks) / (Power(Math.Max(0, edge - NullBlocks), edge) + floor);
        return BlockSamples * Enumerable.Range(FewestBlocksBefore, edges).MaxBy(Rise);
    }

    // The correlation with the reference symbol is the channel's impulse response.
    private static int FirstPath(Complex32[] samples, int rough, double offsetCarriers)
    {
        int reach = ModeOne.Ofdm.PrefixLength;
        var around = Padding.Slice<Complex32>(samples, rough - reach, ReferenceSymbol.Length + (2 * reach));
        var tuned = Oscillator.Shift(around, -offsetCarriers / ModeOne.Ofdm.FftSize);
        float[] paths = Samples.Powers(Correlation.Sliding(tuned, ReferenceSymbol));
        return rough - reach + Peak.FirstReaching(paths, WeakestPath);
    }
}
