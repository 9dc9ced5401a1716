using System.Numerics.Tensors;

namespace TestBench.Engine.Coding.Viterbi;

/// <summary>Decodes a frame of a binary convolutional code from soft bits.</summary>
internal static class SoftViterbi
{
    // Soft bits are scaled to their mean magnitude and clipped at this multiple of it.
    private const float ClipRatio = 8;

    /// <param name="soft">One value a coded bit, on any scale: positive means 0, and zero means unknown.</param>
    /// <param name="terminated">The frame ends in the zeros that empty the encoder; they are not returned.</param>
    public static byte[] Decode(ConvolutionalCode code, ReadOnlySpan<float> soft, bool terminated)
    {
        int outputs = code.OutputsPerBit;
        int steps = soft.Length / outputs;
        float fullScale = AddCompareSelect.MaxBranchMetric(code) / outputs;
        float meanMagnitude = steps == 0 ? 0 : TensorPrimitives.SumOfMagnitudes(soft) / soft.Length;
        float scale = meanMagnitude > 0 ? fullScale / (ClipRatio * meanMagnitude) : 0;

        // A branch costs the magnitudes of the soft bits that it contradicts.
        ushort[] metrics = new ushort[steps << outputs];
        for (int step = 0; step < steps; step++)
        {
            var costs = metrics.AsSpan(step << outputs, 1 << outputs);
            for (int known = 1, output = outputs - 1; output >= 0; known *= 2, output--)
            {
                int level = (int)MathF.Round(Math.Clamp(scale * soft[(step * outputs) + output], -fullScale, fullScale));
                for (int word = 0; word < known; word++)
                {
                    costs[known + word] = (ushort)(costs[word] + Math.Max(level, 0));
                    costs[word] += (ushort)Math.Max(-level, 0);
                }
            }
        }

        var decoder = new ViterbiDecoder(code, steps, startsInZeroState: true);
        decoder.Advance(metrics);
        return terminated ? decoder.TraceBack(endState: 0)[..Math.Max(0, steps - code.Memory)] : decoder.TraceBack();
    }
}
