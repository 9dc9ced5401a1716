using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TestBench.Engine.Coding.Viterbi;

/// <summary>Decodes a frame of a binary convolutional code from soft bits.</summary>
internal static class SoftViterbi
{
    // The mean magnitude of the soft bits becomes this many levels, and they are clipped at 8 times that.
    private const float MeanLevel = 64;
    private const float FullScale = 511;

    /// <param name="soft">One value a coded bit, on any scale: positive means 0, and zero means unknown.</param>
    /// <param name="terminated">The frame ends in the zeros that empty the encoder; they are not returned.</param>
    /// <param name="width">By default, the widest that the processor has.</param>
    public static byte[] Decode(ConvolutionalCode code, ReadOnlySpan<float> soft, bool terminated, VectorWidth? width = null)
    {
        int steps = soft.Length / code.OutputsPerBit, tail = terminated ? Math.Min(steps, code.Memory) : 0;
        if (code.IsSymmetricK7)
        {
            byte[] withTail = ArrayPool<byte>.Shared.Rent(steps);
            ByteViterbi.Decode(code, soft, terminated, withTail.AsSpan(0, steps), width);
            byte[] withoutTail = withTail[..(steps - tail)];
            ArrayPool<byte>.Shared.Return(withTail);
            return withoutTail;
        }

        var forward = AddCompareSelect.Create(code, width);
        ushort[] metrics = ArrayPool<ushort>.Shared.Rent(steps << code.OutputsPerBit);
        byte[] scratch = ArrayPool<byte>.Shared.Rent(checked(steps * (forward.DecisionBytesPerStep + 1)));
        Span<byte> bits = scratch.AsSpan(0, steps), decisions = scratch.AsSpan(steps);

        var branchMetrics = metrics.AsSpan(0, steps << code.OutputsPerBit);
        Quantise(soft, code.OutputsPerBit, branchMetrics);
        forward.StartInZeroState();
        forward.Run(branchMetrics, decisions, bestStates: []);
        Traceback.Whole(code, decisions, terminated ? 0 : forward.BestState, bits);
        byte[] decoded = bits[..^tail].ToArray();

        ArrayPool<ushort>.Shared.Return(metrics);
        ArrayPool<byte>.Shared.Return(scratch);
        return decoded;
    }

    /// <summary>The gain that brings the soft bits' mean magnitude to about a level; 0 if they hold nothing.</summary>
    public static float ScaleFor(ReadOnlySpan<float> soft, float meanLevel)
    {
        float meanMagnitude = soft.IsEmpty ? 0 : SumOfMagnitudes(soft) / soft.Length;

        // The last bits of that sum depend on the vector width, and the decisions must not.
        return meanMagnitude > 0 && float.IsFinite(meanLevel / meanMagnitude)
            ? BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(meanLevel / meanMagnitude) & ~0xFFFFF)
            : 0;
    }

    // Four sums at once, since each addition waits for the last.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float SumOfMagnitudes(ReadOnlySpan<float> values)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        Vector<float> first = default, second = default, third = default, fourth = default;
        for (; vectors.Length >= 4; vectors = vectors[4..])
        {
            first += Vector.Abs(vectors[0]);
            second += Vector.Abs(vectors[1]);
            third += Vector.Abs(vectors[2]);
            fourth += Vector.Abs(vectors[3]);
        }

        var rest = values[^(values.Length % (4 * Vector<float>.Count))..];
        return Vector.Sum(first + second + third + fourth) + TensorPrimitives.SumOfMagnitudes(rest);
    }

    // A branch costs the magnitudes of the soft bits that it contradicts.
    private static void Quantise(ReadOnlySpan<float> soft, int outputs, Span<ushort> metrics)
    {
        float scale = ScaleFor(soft, MeanLevel);
        int step = outputs == 2 && Vector256.IsHardwareAccelerated ? QuantisePairs(soft, scale, metrics) : 0;
        for (; step < metrics.Length >> outputs; step++)
        {
            var costs = metrics.Slice(step << outputs, 1 << outputs);
            costs[0] = 0;
            for (int known = 1, output = outputs - 1; output >= 0; known *= 2, output--)
            {
                int level = (int)MathF.Round(Math.Clamp(scale * soft[(step * outputs) + output], -FullScale, FullScale));
                for (int word = 0; word < known; word++)
                {
                    costs[known + word] = (ushort)(costs[word] + Math.Max(level, 0));
                    costs[word] += (ushort)Math.Max(-level, 0);
                }
            }
        }
    }

    /// <summary>
    /// Rate 1/2, four steps at a time: two floats turn into four costs in the same 64 bits. Returns the steps done.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int QuantisePairs(ReadOnlySpan<float> soft, float scale, Span<ushort> metrics)
    {
        var inputs = MemoryMarshal.Cast<float, Vector256<float>>(soft);
        var outputs = MemoryMarshal.Cast<ushort, Vector256<ushort>>(metrics)[..inputs.Length];
        var fullScale = Vector256.Create(FullScale);
        for (int i = 0; i < inputs.Length; i++)
        {
            var level = Vector256.ConvertToInt32Native(
                Vector256.Round(Vector256.ClampNative(inputs[i] * scale, -fullScale, fullScale)));

            // Each soft bit becomes two words: what a 0 costs there, and what a 1 costs.
            var costs = Vector256.Max((((-level) & Vector256.Create(0xFFFF)) | (level << 16)).AsInt16(), Vector256<short>.Zero)
                .AsUInt16();
            outputs[i] = Vector256.Shuffle(costs, Vector256.Create((ushort)0, 0, 1, 1, 4, 4, 5, 5, 8, 8, 9, 9, 12, 12, 13, 13))
                + Vector256.Shuffle(costs, Vector256.Create((ushort)2, 3, 2, 3, 6, 7, 6, 7, 10, 11, 10, 11, 14, 15, 14, 15));
        }

        return 4 * inputs.Length;
    }
}
