using System.Numerics;
using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Modulation;

/// <summary>
/// Max-log ratios ln(P(0)/P(1)) for PAM, and for QAM with the same rail on both axes, uniform or hierarchical. It searches
/// each axis alone; <see cref="Constellation.SoftBits"/> searches the plane, for any other shape.
/// </summary>
internal sealed class SoftDemapper
{
    // For each bit of a label, most significant first: the levels that send a 0 there, and those that send a 1.
    private readonly (Pam Zeros, Pam Ones)[] _subsets;

    public SoftDemapper(Pam rail)
    {
        int order = rail.Levels.Length;
        if (order < 2 || !BitOperations.IsPow2(order))
        {
            throw new ArgumentException($"Only 2, 4, 8, ... levels carry whole bits, not {order}.", nameof(rail));
        }

        Pam Subset(int bit, int value) =>
            new(Enumerable.Range(0, order).Where(label => ((label >> bit) & 1) == value).Select(label => rail[label]));
        _subsets =
            [.. Enumerable.Range(0, BitOperations.Log2((uint)order)).Reverse().Select(bit => (Subset(bit, 0), Subset(bit, 1)))];
    }

    /// <summary>
    /// Scales the ratios of each symbol by its own weight, in place: by |H|² after a fading channel is divided out.
    /// </summary>
    public static void Weigh(Span<float> ratios, ReadOnlySpan<float> symbolWeights)
    {
        int bitsPerSymbol = ratios.Length / Math.Max(1, symbolWeights.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(ratios.Length, bitsPerSymbol * symbolWeights.Length);
        for (int i = 0; i < ratios.Length; i++)
        {
            ratios[i] *= symbolWeights[i / bitsPerSymbol];
        }
    }

    /// <summary>The bits of I, then those of Q, for each point.</summary>
    /// <param name="noiseVariance">Of the complex noise, both axes together.</param>
    public float[] Demap(ReadOnlySpan<Complex32> received, double noiseVariance) =>
        Demap(Samples.Interleaved(received), noiseVariance / 2);

    /// <summary>One ratio for each bit of each sample: positive means 0.</summary>
    public float[] Demap(ReadOnlySpan<float> received, double noiseVariance)
    {
        float[] ratios = new float[received.Length * _subsets.Length];
        float scale = (float)(0.5 / noiseVariance);
        int next = 0;
        foreach (float sample in received)
        {
            foreach (var (zeros, ones) in _subsets)
            {
                float toZero = zeros.Distance(sample), toOne = ones.Distance(sample);
                ratios[next++] = scale * (toOne - toZero) * (toOne + toZero);
            }
        }

        return ratios;
    }
}
