using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TestBench.Engine.Coding.Viterbi;

/// <summary>
/// Butterfly b joins the states 2b and 2b + 1 to b and b + 32. It has one branch word, from the even state with input 0, and
/// that word's complement. These are the words of the first sixteen butterflies and of the last.
/// </summary>
internal readonly struct ButterflyWords
{
    public ButterflyWords(ConvolutionalCode code)
    {
        Span<byte> words = stackalloc byte[ByteViterbi.States / 2];
        for (int butterfly = 0; butterfly < words.Length; butterfly++)
        {
            words[butterfly] = (byte)code.BranchWord(2 * butterfly, bit: 0);
        }

        First = Vector128.Create<byte>(words);
        Last = Vector128.Create<byte>(words[16..]);
    }

    public Vector128<byte> First { get; }

    public Vector128<byte> Last { get; }
}

/// <summary>The forward pass of <see cref="ByteViterbi"/> in four vectors of 128 bits, for any processor.</summary>
internal static class ByteKernel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(in ButterflyWords words, Span<byte> metrics, ReadOnlySpan<uint> costs, Span<ulong> decisions)
    {
        var stored = MemoryMarshal.Cast<byte, Vector128<byte>>(metrics);
        Vector128<byte> from0 = stored[0], from16 = stored[1], from32 = stored[2], from48 = stored[3];
        var relief = Vector128<byte>.Zero;
        for (int step = 0; step < decisions.Length; step++)
        {
            int leftInRound = (decisions.Length - step) % ByteViterbi.StepsInRound;
            if (leftInRound == 0)
            {
                (from0, from16, from32, from48) = (from0 - relief, from16 - relief, from32 - relief, from48 - relief);
            }
            else if (leftInRound == ByteViterbi.ReliefLeadSteps)
            {
                relief = Least(Vector128.Min(Vector128.Min(from0, from16), Vector128.Min(from32, from48)));
            }

            var costOfWord = Vector128.CreateScalarUnsafe(costs[step]).AsByte();
            var first = Butterflies(from0, from16, costOfWord, words.First);
            var last = Butterflies(from32, from48, costOfWord, words.Last);
            (from0, from16, from32, from48) = (first.Low, last.Low, first.High, last.High);
            decisions[step] = ~(first.EvenWins | (last.EvenWins << 16));
        }

        (stored[0], stored[1], stored[2], stored[3]) = (from0, from16, from32, from48);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Least(Vector128<byte> values)
    {
        for (byte distance = 8; distance > 0; distance /= 2)
        {
            var partners = Vector128<byte>.Indices ^ Vector128.Create(distance);
            values = Vector128.Min(values, Vector128.ShuffleNative(values, partners));
        }

        return values;
    }

    /// <returns>The new metrics of sixteen states and of those 32 higher, and a bit for each at its state's place.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<byte> Low, Vector128<byte> High, ulong EvenWins) Butterflies(
        Vector128<byte> lower, Vector128<byte> upper, Vector128<byte> costOfWord, Vector128<byte> words)
    {
        var even = Vector128.Narrow(lower.AsUInt16(), upper.AsUInt16());
        var odd = Vector128.Narrow(lower.AsUInt16() >> 8, upper.AsUInt16() >> 8);
        var word = Vector128.ShuffleNative(costOfWord, words);
        var complement = Vector128.ShuffleNative(costOfWord, words ^ Vector128.Create((byte)3));
        var lowViaEven = Vector128.AddSaturate(even, word);
        var highViaEven = Vector128.AddSaturate(even, complement);
        var low = Vector128.Min(lowViaEven, Vector128.AddSaturate(odd, complement));
        var high = Vector128.Min(highViaEven, Vector128.AddSaturate(odd, word));
        ulong lowWins = Vector128.Equals(low, lowViaEven).ExtractMostSignificantBits();
        ulong highWins = Vector128.Equals(high, highViaEven).ExtractMostSignificantBits();
        return (low, high, lowWins | (highWins << 32));
    }
}
