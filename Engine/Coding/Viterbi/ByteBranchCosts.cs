using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace TestBench.Engine.Coding.Viterbi;

/// <summary>For each step at rate 1/2, a byte for each branch word: the magnitudes of the soft bits it contradicts.</summary>
internal static class ByteBranchCosts
{
    // The mean magnitude of the soft bits becomes this many levels, and they are clipped at four times that.
    private const float MeanLevel = 16;
    private const int FullScale = 63;

    public static void Fill(ReadOnlySpan<float> soft, Span<uint> costs, bool usesAvx2)
    {
        float scale = SoftViterbi.ScaleFor(soft, MeanLevel);
        if (scale == 0)
        {
            costs.Clear();
            return;
        }

        for (int step = usesAvx2 ? FillSixteenAtOnce(soft, scale, costs) : 0; step < costs.Length; step++)
        {
            var (firstIfZero, firstIfOne) = CostsOf(scale * soft[2 * step]);
            var (secondIfZero, secondIfOne) = CostsOf(scale * soft[(2 * step) + 1]);
            costs[step] = (firstIfZero * 0x0000_0101) + (firstIfOne * 0x0101_0000)
                + (secondIfZero * 0x0001_0001) + (secondIfOne * 0x0100_0100);
        }
    }

    private static (uint IfZero, uint IfOne) CostsOf(float scaled)
    {
        int level = (int)MathF.Round(Math.Clamp(scaled, -FullScale, FullScale));
        return ((uint)Math.Max(-level, 0), (uint)Math.Max(level, 0));
    }

    /// <summary>Returns the steps done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FillSixteenAtOnce(ReadOnlySpan<float> soft, float scale, Span<uint> costs)
    {
        var inputs = MemoryMarshal.Cast<float, Vector256<float>>(soft);
        var outputs = MemoryMarshal.Cast<uint, Vector256<sbyte>>(costs);
        var gain = Vector256.Create(scale);
        var limit = Vector256.Create((float)FullScale);
        int rounds = inputs.Length / 4;
        for (int round = 0; round < rounds; round++)
        {
            var four = inputs.Slice(4 * round, 4);
            outputs[2 * round] = EightSteps(four[0], four[1], gain, limit);
            outputs[(2 * round) + 1] = EightSteps(four[2], four[3], gain, limit);
        }

        return 16 * rounds;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<sbyte> EightSteps(
        Vector256<float> early, Vector256<float> late, Vector256<float> gain, Vector256<float> limit)
    {
        // Packing works within each half of a vector, so the middle quarters change places afterwards.
        var packed = Avx2.PackSignedSaturate(
            Avx.ConvertToVector256Int32(Vector256.ClampNative(early * gain, -limit, limit)),
            Avx.ConvertToVector256Int32(Vector256.ClampNative(late * gain, -limit, limit)));
        var levels = Avx2.Permute4x64(packed.AsInt64(), 0b11_01_10_00).AsInt16();

        // Each soft bit becomes two bytes: what a 0 costs there, and what a 1 costs.
        var zero = Vector256<short>.Zero;
        var pairs = (Vector256.Max(-levels, zero) | (Vector256.Max(levels, zero) << 8)).AsSByte();
        var ofFirst = Vector256.Create(Vector128.Create((sbyte)0, 0, 1, 1, 4, 4, 5, 5, 8, 8, 9, 9, 12, 12, 13, 13));
        var ofSecond = Vector256.Create(Vector128.Create((sbyte)2, 3, 2, 3, 6, 7, 6, 7, 10, 11, 10, 11, 14, 15, 14, 15));
        return Avx2.Shuffle(pairs, ofFirst) + Avx2.Shuffle(pairs, ofSecond);
    }
}
