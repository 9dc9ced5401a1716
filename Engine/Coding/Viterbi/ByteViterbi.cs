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

    /// <summary>
    /// In this many steps the least path metric rises by a few soft bits, so all are relieved of it after each round. Rounds are
    /// counted from the frame's end.
    /// </summary>
    public const int StepsInRound = 15;

    /// <summary>The least metric is taken this long before a round ends, so that no step waits for the search.</summary>
    public const int ReliefLeadSteps = 5;

    /// <summary>Fills <paramref name="bits"/> with the likeliest inputs, one for each pair of soft bits.</summary>
    public static void Decode(
        ConvolutionalCode code, ReadOnlySpan<float> soft, bool terminated, Span<byte> bits, VectorWidth? width)
    {
        uint[] rented = ArrayPool<uint>.Shared.Rent(bits.Length);
        var costs = rented.AsSpan(0, bits.Length);
        bool usesAvx2 = Avx2.IsSupported && width is null or >= VectorWidth.Bits256;
        ByteBranchCosts.Fill(soft[..(2 * costs.Length)], costs, usesAvx2);
        if (usesAvx2)
        {
            OriginKernel.For(code).Decode(costs, terminated, bits);
        }
        else
        {
            DecodeByDecisions(code, costs, terminated, bits, plainly: width == VectorWidth.Plain);
        }

        ArrayPool<uint>.Shared.Return(rented);
    }

    private static void DecodeByDecisions(
        ConvolutionalCode code, ReadOnlySpan<uint> costs, bool terminated, Span<byte> bits, bool plainly)
    {
        ulong[] rented = ArrayPool<ulong>.Shared.Rent(costs.Length);
        var decisions = rented.AsSpan(0, costs.Length);
        Span<byte> metrics = stackalloc byte[States];
        metrics.Fill(byte.MaxValue);
        metrics[0] = 0;
        if (plainly)
        {
            RunPlainly(code, metrics, costs, decisions);
        }
        else
        {
            ByteKernel.Run(new ButterflyWords(code), metrics, costs, decisions);
        }

        int endState = terminated ? 0 : metrics.IndexOf(Least(metrics));
        Traceback.Whole(code, MemoryMarshal.AsBytes(decisions), endState, bits);
        ArrayPool<ulong>.Shared.Return(rented);
    }

    private static byte Least(ReadOnlySpan<byte> metrics) => TensorPrimitives.Min(metrics);

    // The textbook form, which the kernels are tested against.
    private static void RunPlainly(ConvolutionalCode code, Span<byte> metrics, ReadOnlySpan<uint> costs, Span<ulong> decisions)
    {
        Span<byte> next = stackalloc byte[States];
        byte relief = 0;
        for (int step = 0; step < decisions.Length; step++)
        {
            int leftInRound = (decisions.Length - step) % StepsInRound;
            if (leftInRound == 0)
            {
                TensorPrimitives.Subtract(metrics, relief, metrics);
            }
            else if (leftInRound == ReliefLeadSteps)
            {
                relief = Least(metrics);
            }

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

            next.CopyTo(metrics);
        }
    }
}
