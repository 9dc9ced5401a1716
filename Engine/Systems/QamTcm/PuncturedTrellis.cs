using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Coding.Viterbi;

namespace TestBench.Engine.Systems.QamTcm;

/// <summary>
/// The rate 3/4 code: a4, a5 and a6 pass one rate 1/2 encoder in turn, and b1b2, b3X and Xb4 are kept. A stock rate 1/2
/// decoder then serves, at three steps a symbol.
/// </summary>
/// <param name="depth">The decoder's path memory, in steps.</param>
internal sealed class PuncturedTrellis(ConvolutionalCode code, int depth = 96)
{
    public const int StepsPerSymbol = 3;

    private const int BranchWords = 4;

    // Unquantised metrics reach the decoder in steps this fine. They saturate only far outside the constellation.
    private const float StepsPerUnit = 64;

    /// <summary>133 must come first: with this puncturing the usual order has a free distance of 4, not 5.</summary>
    public static ConvolutionalCode DefaultCode { get; } = new(7, "133", "171");

    // Which of a sample's eight metrics is the cost of the branch words 00, 01, 10 and 11, at each of its three steps.
    private static ReadOnlySpan<byte> MetricOfBranch => [0, 1, 3, 2, 4, 4, 5, 5, 6, 7, 6, 7];

    /// <summary>a4, a5, a6 of each symbol to its letter, from the zero state.</summary>
    public byte[] Encode(byte[] bits)
    {
        byte[] words = code.EncodeToWords(bits);
        byte[] letters = new byte[bits.Length / StepsPerSymbol];
        for (int k = 0, step = 0; k < letters.Length; k++, step += StepsPerSymbol)
        {
            letters[k] = (byte)((words[step] << 2) | (words[step + 1] & 0b10) | (words[step + 2] & 0b01));
        }

        return letters;
    }

    /// <summary>a4, a5, a6 of each sample.</summary>
    public byte[] Decode(Complex32[] samples, AxisMetrics metricUnit, int metricBits)
    {
        var decoder = new ViterbiDecoder(code, StepsPerSymbol * samples.Length, startsInZeroState: true);
        float scale = metricBits == 0 ? StepsPerUnit : 1;
        int fullScale = AddCompareSelect.MaxBranchMetric(code);
        ushort[] costs = new ushort[StepsPerSymbol * BranchWords * samples.Length];
        Span<float> metrics = stackalloc float[AxisMetrics.PerSample];
        int next = 0;
        foreach (var sample in samples)
        {
            metricUnit.Compute(sample, metricBits, metrics);
            foreach (byte metric in MetricOfBranch)
            {
                costs[next++] = (ushort)Math.Min((int)((scale * metrics[metric]) + 0.5f), fullScale);
            }
        }

        decoder.Advance(costs);
        return decoder.TraceBackSliding(depth);
    }
}
