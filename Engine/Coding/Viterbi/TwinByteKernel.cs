using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace TestBench.Engine.Coding.Viterbi;

/// <summary>
/// The forward pass of <see cref="ByteViterbi"/> with AVX2. Its shuffles are quick only within each half of a vector, so the
/// lower halves run the early part of a frame and the upper halves the late part. The late part starts a little too soon, from
/// equal metrics. If it has the early part's metrics at their joint, as it nearly always does, all its decisions are exact.
/// </summary>
internal static class TwinByteKernel
{
    private const int Block = ByteViterbi.StepsToNormalise;
    private const int WarmUpSteps = 6 * Block;
    private const int StatesInVector = 16;

    /// <summary>Returns the number of steps that are settled, and leaves the metrics as they are after those.</summary>
    /// <param name="costs">Reaches three steps beyond the decisions.</param>
    public static int Run(in ButterflyWords words, Span<byte> metrics, ReadOnlySpan<uint> costs, Span<ulong> decisions)
    {
        int lead = (decisions.Length - WarmUpSteps) / (2 * Block) * Block;
        if (lead < WarmUpSteps)
        {
            return 0;
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(costs.Length, decisions.Length + 3);
        var single = MemoryMarshal.Cast<byte, Vector128<byte>>(metrics);
        Span<Vector256<byte>> twins = stackalloc Vector256<byte>[ByteViterbi.States / StatesInVector];
        Span<Vector256<byte>> afterWarmUp = stackalloc Vector256<byte>[twins.Length];
        for (int part = 0; part < twins.Length; part++)
        {
            twins[part] = single[part].ToVector256();
        }

        // What the late part decides while it warms up is overwritten when the early part gets there.
        RunBoth(words, twins, costs, decisions, WarmUpSteps, lead);
        twins.CopyTo(afterWarmUp);
        RunBoth(words, twins, costs[WarmUpSteps..], decisions[WarmUpSteps..], lead, lead);

        bool meets = true;
        for (int part = 0; part < twins.Length; part++)
        {
            meets &= twins[part].GetLower() == afterWarmUp[part].GetUpper();
        }

        for (int part = 0; part < twins.Length; part++)
        {
            single[part] = meets ? twins[part].GetUpper() : twins[part].GetLower();
        }

        return WarmUpSteps + (meets ? 2 * lead : lead);
    }

    /// <summary>Runs whole blocks of both parts, the late one <paramref name="lead"/> steps ahead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RunBoth(
        in ButterflyWords words, Span<Vector256<byte>> twins, ReadOnlySpan<uint> costs, Span<ulong> decisions,
        int steps, int lead)
    {
        Vector256<byte> from0 = twins[0], from16 = twins[1], from32 = twins[2], from48 = twins[3];
        Vector256<byte> firstWords = Vector256.Create(words.First), lastWords = Vector256.Create(words.Last);
        Vector256<byte> firstComplements = firstWords ^ Vector256.Create((byte)3);
        Vector256<byte> lastComplements = lastWords ^ Vector256.Create((byte)3);
        var evensThenOdds = Vector256.Create(Vector128.Create((byte)0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15));
        Span<uint> evenWins = stackalloc uint[4 * Block];
        for (int start = 0; start < steps; start += Block)
        {
            ref uint early = ref Unsafe.AsRef(in costs[start]), late = ref Unsafe.AsRef(in costs[start + lead]);
            ref uint wins = ref evenWins[0];
            for (nuint step = 0; step < Block; step++, wins = ref Unsafe.Add(ref wins, 4))
            {
                var costOfWord = Vector256.Create(
                    Vector128.LoadUnsafe(ref early, step).AsByte(), Vector128.LoadUnsafe(ref late, step).AsByte());
                Vector256<byte> first = Avx2.Shuffle(from0, evensThenOdds), second = Avx2.Shuffle(from16, evensThenOdds);
                Vector256<byte> third = Avx2.Shuffle(from32, evensThenOdds), fourth = Avx2.Shuffle(from48, evensThenOdds);
                Butterflies(
                    first, second, Avx2.Shuffle(costOfWord, firstWords), Avx2.Shuffle(costOfWord, firstComplements),
                    out from0, out from32, ref wins);
                Butterflies(
                    third, fourth, Avx2.Shuffle(costOfWord, lastWords), Avx2.Shuffle(costOfWord, lastComplements),
                    out from16, out from48, ref Unsafe.Add(ref wins, 1));
            }

            var least = LeastInEachHalf(Avx2.Min(Avx2.Min(from0, from16), Avx2.Min(from32, from48)));
            from0 -= least;
            from16 -= least;
            from32 -= least;
            from48 -= least;
            Distribute(evenWins, decisions.Slice(start, Block), decisions.Slice(start + lead, Block));
        }

        (twins[0], twins[1], twins[2], twins[3]) = (from0, from16, from32, from48);
    }

    /// <param name="lower">Sixteen states, the even ones first; <paramref name="upper"/> has the next sixteen.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Butterflies(
        Vector256<byte> lower, Vector256<byte> upper, Vector256<byte> word, Vector256<byte> complement,
        out Vector256<byte> low, out Vector256<byte> high, ref uint evenWins)
    {
        var even = Avx2.UnpackLow(lower.AsUInt64(), upper.AsUInt64()).AsByte();
        var odd = Avx2.UnpackHigh(lower.AsUInt64(), upper.AsUInt64()).AsByte();
        var lowViaEven = Avx2.AddSaturate(even, word);
        low = Avx2.Min(lowViaEven, Avx2.AddSaturate(odd, complement));
        evenWins = (uint)Avx2.MoveMask(Avx2.CompareEqual(low, lowViaEven));
        var highViaEven = Avx2.AddSaturate(even, complement);
        high = Avx2.Min(highViaEven, Avx2.AddSaturate(odd, word));
        Unsafe.Add(ref evenWins, 2) = (uint)Avx2.MoveMask(Avx2.CompareEqual(high, highViaEven));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> LeastInEachHalf(Vector256<byte> values)
    {
        values = Avx2.Min(values, Avx2.ShiftRightLogical128BitLane(values, 8));
        values = Avx2.Min(values, Avx2.ShiftRightLogical128BitLane(values, 4));
        values = Avx2.Min(values, Avx2.ShiftRightLogical128BitLane(values, 2));
        values = Avx2.Min(values, Avx2.ShiftRightLogical128BitLane(values, 1));
        return Avx2.Shuffle(values, Vector256<byte>.Zero);
    }

    // Each mask has sixteen bits of the early part and sixteen of the late. A step's four make one word of each.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Distribute(ReadOnlySpan<uint> evenWins, Span<ulong> early, Span<ulong> late)
    {
        var earlyThenLate = Vector256.Create(Vector128.Create((byte)0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15));
        var pairsOfSteps = MemoryMarshal.Cast<uint, Vector256<byte>>(evenWins);
        for (int pair = 0; pair < Block / 2; pair++)
        {
            var sorted = ~Avx2.Permute4x64(Avx2.Shuffle(pairsOfSteps[pair], earlyThenLate).AsUInt64(), 0b11_01_10_00);
            sorted.GetLower().StoreUnsafe(ref MemoryMarshal.GetReference(early), (nuint)(2 * pair));
            sorted.GetUpper().StoreUnsafe(ref MemoryMarshal.GetReference(late), (nuint)(2 * pair));
        }
    }
}
