using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace TestBench.Engine.Coding.Viterbi;

/// <summary>
/// The soft decoder for K = 7 at rate 1/2, with path metrics of 8 bits. They saturate, which harms only paths that are some
/// fifteen soft bits behind the best, and those never win. Every processor makes the same decisions.
/// </summary>
internal static class ByteViterbi
{
    public const int States = 64;

    /// <summary>The least path metric is taken off all after this many steps, in which it rises by a few soft bits.</summary>
    public const int StepsToNormalise = 16;

    // A vector's load may reach this far beyond the last step.
    private const int SpareSteps = 4;

    /// <summary>Fills <paramref name="bits"/> with the likeliest inputs, one for each pair of soft bits.</summary>
    public static void Decode(
        ConvolutionalCode code, ReadOnlySpan<float> soft, bool terminated, Span<byte> bits, VectorWidth? width)
    {
        int steps = bits.Length;
        uint[] costs = ArrayPool<uint>.Shared.Rent(steps + SpareSteps);
        ulong[] decisions = ArrayPool<ulong>.Shared.Rent(steps);
        bool usesAvx2 = Avx2.IsSupported && width is null or >= VectorWidth.Bits256;
        ByteBranchCosts.Fill(soft[..(2 * steps)], costs.AsSpan(0, steps), usesAvx2);

        Span<byte> metrics = stackalloc byte[States];
        metrics.Fill(byte.MaxValue);
        metrics[0] = 0;
        var words = new ButterflyWords(code);
        int done = usesAvx2 ? TwinByteKernel.Run(words, metrics, costs, decisions.AsSpan(0, steps)) : 0;
        if (width == VectorWidth.Plain)
        {
            RunPlainly(code, metrics, costs, decisions.AsSpan(0, steps));
        }
        else
        {
            ByteKernel.Run(words, metrics, costs.AsSpan(done), decisions.AsSpan(done..steps));
        }

        int endState = terminated ? 0 : metrics.IndexOf(Least(metrics));
        Traceback.Whole(code, MemoryMarshal.AsBytes(decisions.AsSpan(0, steps)), endState, bits);
        ArrayPool<uint>.Shared.Return(costs);
        ArrayPool<ulong>.Shared.Return(decisions);
    }

    private static byte Least(ReadOnlySpan<byte> metrics) => TensorPrimitives.Min(metrics);

    // The textbook form, which the kernels are tested against.
    private static void RunPlainly(ConvolutionalCode code, Span<byte> metrics, ReadOnlySpan<uint> costs, Span<ulong> decisions)
    {
        Span<byte> next = stackalloc byte[States];
        for (int step = 0; step < decisions.Length; step++)
        {
            var costOfWord = MemoryMarshal.AsBytes(costs.Slice(step, 1));
            decisions[step] = 0;
            for (int state = 0; state < States; state++)
            {
                int bit = state >> (code.Memory - 1);
                int even = 2 * state % States;
                int viaEven = Math.Min(byte.MaxValue, metrics[even] + costOfWord[code.BranchWord(even, bit)]);
                int viaOdd = Math.Min(byte.MaxValue, metrics[even + 1] + costOfWord[code.BranchWord(even + 1, bit)]);
                decisions[step] |= (viaOdd < viaEven ? 1UL : 0) << state;
                next[state] = (byte)Math.Min(viaEven, viaOdd);
            }

            byte relief = (step + 1) % StepsToNormalise == 0 ? Least(next) : (byte)0;
            for (int state = 0; state < States; state++)
            {
                metrics[state] = (byte)(next[state] - relief);
            }
        }
    }
}
