using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace TestBench.Engine.Coding.Viterbi;

/// <summary>
/// The operations on a vector of 16-bit path metrics that add-compare-select needs, so that it is written once.
/// </summary>
internal interface ILanes<TVector>
    where TVector : struct
{
    static abstract TVector Broadcast(ushort value);

    static abstract TVector Add(TVector a, TVector b);

    static abstract TVector Min(TVector a, TVector b);

    static abstract ushort MinAcross(TVector a);

    /// <summary>One bit per lane, set where the lanes are equal.</summary>
    static abstract uint EqualMask(TVector a, TVector b);

    /// <summary>The even lanes of two vectors in a row, and their odd lanes.</summary>
    static abstract (TVector Even, TVector Odd) Deinterleave(TVector low, TVector high);

    /// <summary>Picks bytes of <paramref name="table"/>; an index with its top bit set gives zero.</summary>
    static abstract TVector Lookup(Vector128<byte> table, TVector byteIndices);
}

internal readonly struct Lanes128 : ILanes<Vector128<ushort>>
{
    public static Vector128<ushort> Broadcast(ushort value) => Vector128.Create(value);

    public static Vector128<ushort> Add(Vector128<ushort> a, Vector128<ushort> b) => a + b;

    public static Vector128<ushort> Min(Vector128<ushort> a, Vector128<ushort> b) => Vector128.Min(a, b);

    public static ushort MinAcross(Vector128<ushort> a)
    {
        if (Sse41.IsSupported)
        {
            return Sse41.MinHorizontal(a).ToScalar();
        }

        a = Vector128.Min(a, Vector128.Shuffle(a, Vector128.Create((ushort)4, 5, 6, 7, 0, 1, 2, 3)));
        a = Vector128.Min(a, Vector128.Shuffle(a, Vector128.Create((ushort)2, 3, 0, 1, 6, 7, 4, 5)));
        return Math.Min(a[0], a[1]);
    }

    public static uint EqualMask(Vector128<ushort> a, Vector128<ushort> b) => Vector128.Equals(a, b).ExtractMostSignificantBits();

    public static (Vector128<ushort> Even, Vector128<ushort> Odd) Deinterleave(Vector128<ushort> low, Vector128<ushort> high) =>
        (Vector128.Narrow(low.AsUInt32(), high.AsUInt32()), Vector128.Narrow(low.AsUInt32() >> 16, high.AsUInt32() >> 16));

    public static Vector128<ushort> Lookup(Vector128<byte> table, Vector128<ushort> byteIndices) =>
        (Ssse3.IsSupported ? Ssse3.Shuffle(table, byteIndices.AsByte()) : Vector128.Shuffle(table, byteIndices.AsByte()))
            .AsUInt16();
}

internal readonly struct Lanes256 : ILanes<Vector256<ushort>>
{
    public static Vector256<ushort> Broadcast(ushort value) => Vector256.Create(value);

    public static Vector256<ushort> Add(Vector256<ushort> a, Vector256<ushort> b) => a + b;

    public static Vector256<ushort> Min(Vector256<ushort> a, Vector256<ushort> b) => Vector256.Min(a, b);

    public static ushort MinAcross(Vector256<ushort> a) => Lanes128.MinAcross(Vector128.Min(a.GetLower(), a.GetUpper()));

    public static uint EqualMask(Vector256<ushort> a, Vector256<ushort> b) => Vector256.Equals(a, b).ExtractMostSignificantBits();

    public static (Vector256<ushort> Even, Vector256<ushort> Odd) Deinterleave(Vector256<ushort> low, Vector256<ushort> high) =>
        (Vector256.Narrow(low.AsUInt32(), high.AsUInt32()), Vector256.Narrow(low.AsUInt32() >> 16, high.AsUInt32() >> 16));

    public static Vector256<ushort> Lookup(Vector128<byte> table, Vector256<ushort> byteIndices) =>
        (Avx2.IsSupported
            ? Avx2.Shuffle(Vector256.Create(table), byteIndices.AsByte())
            : Vector256.Shuffle(Vector256.Create(table), byteIndices.AsByte())).AsUInt16();
}

internal readonly struct Lanes512 : IWideLanes<Vector512<ushort>>
{
    public static int PartsInFlight => 4;

    public static Vector512<ushort> Pick(in ulong fourCosts, Vector512<ushort> byteIndices) =>
        (Avx512BW.IsSupported
            ? Avx512BW.Shuffle(Vector512.Create(fourCosts).AsByte(), byteIndices.AsByte())
            : Vector512.Shuffle(Vector512.Create(fourCosts).AsByte(), byteIndices.AsByte())).AsUInt16();

    public static Vector512<ushort> Broadcast(ushort value) => Vector512.Create(value);

    public static Vector512<ushort> Add(Vector512<ushort> a, Vector512<ushort> b) => a + b;

    public static Vector512<ushort> Min(Vector512<ushort> a, Vector512<ushort> b) => Vector512.Min(a, b);

    public static ushort MinAcross(Vector512<ushort> a) => Lanes256.MinAcross(Vector256.Min(a.GetLower(), a.GetUpper()));

    public static uint EqualMask(Vector512<ushort> a, Vector512<ushort> b) =>
        (uint)Vector512.Equals(a, b).ExtractMostSignificantBits();

    public static (Vector512<ushort> Even, Vector512<ushort> Odd) Deinterleave(Vector512<ushort> low, Vector512<ushort> high) =>
        Avx512BW.IsSupported
            ? (Avx512BW.PermuteVar32x16x2(low, Vector512.CreateSequence<ushort>(0, 2), high),
                Avx512BW.PermuteVar32x16x2(low, Vector512.CreateSequence<ushort>(1, 2), high))
            : (Vector512.Narrow(low.AsUInt32(), high.AsUInt32()), Vector512.Narrow(low.AsUInt32() >> 16, high.AsUInt32() >> 16));

    public static Vector512<ushort> Lookup(Vector128<byte> table, Vector512<ushort> byteIndices) =>
        (Avx512BW.IsSupported
            ? Avx512BW.Shuffle(Vector512.Create(table), byteIndices.AsByte())
            : Vector512.Shuffle(Vector512.Create(table), byteIndices.AsByte())).AsUInt16();
}
