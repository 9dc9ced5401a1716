using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace TestBench.Engine.Coding.Viterbi;

/// <summary>A vector of 32 path metrics: half the states of a K = 7 code.</summary>
internal interface IWideLanes<TVector> : ILanes<TVector>
    where TVector : struct
{
    /// <summary>How many sets of 64 states the registers hold at once: 2 or 4.</summary>
    static abstract int PartsInFlight { get; }

    /// <summary>Gives each lane one of four 16-bit costs, named by the indices of its two bytes.</summary>
    static abstract TVector Pick(in ulong fourCosts, TVector byteIndices);
}

internal readonly record struct Vector256Pair(Vector256<ushort> Low, Vector256<ushort> High);

/// <summary>Two 256-bit registers that stand in for one of 512 bits.</summary>
internal readonly struct Lanes256Pair : IWideLanes<Vector256Pair>
{
    public static int PartsInFlight => 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256Pair Broadcast(ushort value) => new(Vector256.Create(value), Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256Pair Add(Vector256Pair a, Vector256Pair b) => new(a.Low + b.Low, a.High + b.High);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256Pair Min(Vector256Pair a, Vector256Pair b) =>
        new(Vector256.Min(a.Low, b.Low), Vector256.Min(a.High, b.High));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ushort MinAcross(Vector256Pair a) => Lanes256.MinAcross(Vector256.Min(a.Low, a.High));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint EqualMask(Vector256Pair a, Vector256Pair b)
    {
        Vector256<short> low = Vector256.Equals(a.Low, b.Low).AsInt16(), high = Vector256.Equals(a.High, b.High).AsInt16();
        return Avx2.IsSupported
            ? InOrder(Avx2.PackSignedSaturate(low, high).AsUInt64()).AsByte().ExtractMostSignificantBits()
            : low.ExtractMostSignificantBits() | (high.ExtractMostSignificantBits() << 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector256Pair Even, Vector256Pair Odd) Deinterleave(Vector256Pair low, Vector256Pair high)
    {
        var (firstEven, firstOdd) = Deinterleave(low);
        var (secondEven, secondOdd) = Deinterleave(high);
        return (new(firstEven, secondEven), new(firstOdd, secondOdd));
    }

    public static Vector256Pair Lookup(Vector128<byte> table, Vector256Pair byteIndices) =>
        new(Lanes256.Lookup(table, byteIndices.Low), Lanes256.Lookup(table, byteIndices.High));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256Pair Pick(in ulong fourCosts, Vector256Pair byteIndices)
    {
        var table = Vector256.Create(fourCosts).AsByte();
        return Avx2.IsSupported
            ? new(
                Avx2.Shuffle(table, byteIndices.Low.AsByte()).AsUInt16(),
                Avx2.Shuffle(table, byteIndices.High.AsByte()).AsUInt16())
            : Lookup(table.GetLower(), byteIndices);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector256<ushort> Even, Vector256<ushort> Odd) Deinterleave(Vector256Pair pair)
    {
        if (!Avx2.IsSupported)
        {
            return Lanes256.Deinterleave(pair.Low, pair.High);
        }

        Vector256<int> low = pair.Low.AsInt32(), high = pair.High.AsInt32(), lowWord = Vector256.Create(0xFFFF);
        return (InOrder(Avx2.PackUnsignedSaturate(low & lowWord, high & lowWord).AsUInt64()).AsUInt16(),
            InOrder(Avx2.PackUnsignedSaturate(low >>> 16, high >>> 16).AsUInt64()).AsUInt16());
    }

    // AVX2 packs within each 128-bit half, which leaves the two middle quarters swapped.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> InOrder(Vector256<ulong> packed) => Avx2.Permute4x64(packed, 0b11_01_10_00);
}
