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
    private const int StepsAtOnce = 16;

    public static void Fill(ReadOnlySpan<float> soft, Span<uint> costs, bool usesAvx2)
    {
        float scale = SoftViterbi.ScaleFor(soft, MeanLevel);
        if (scale == 0)
        {
            costs.Clear();
            return;
        }

        if (usesAvx2 && costs.Length >= StepsAtOnce)
        {
            // The second call ends with the frame, and may repeat some steps.
            FillMany(soft, scale, costs);
            FillMany(soft[^(2 * StepsAtOnce)..], scale, costs[^StepsAtOnce..]);
            return;
        }

        for (int step = 0; step < costs.Length; step++)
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillMany(ReadOnlySpan<float> soft, float scale, Span<uint> costs)
    {
        var inputs = MemoryMarshal.Cast<float, Vector256<float>>(soft);
        var outputs = MemoryMarshal.Cast<uint, Vector256<sbyte>>(costs);
        var gain = Vector256.Create(scale);
        for (; inputs.Length >= 4 && outputs.Length >= 2; inputs = inputs[4..], outputs = outputs[2..])
        {
            var levels = Levels(inputs[0] * gain, inputs[1] * gain, inputs[2] * gain, inputs[3] * gain);
            var ifZero = Vector256.Max(-levels, Vector256<sbyte>.Zero);
            var ifOne = Vector256.Max(levels, Vector256<sbyte>.Zero);
            outputs[0] = CostsOfWords(Avx2.UnpackLow(ifZero, ifOne));
            outputs[1] = CostsOfWords(Avx2.UnpackHigh(ifZero, ifOne));
        }
    }

    /// <summary>Rounds and clips 32 soft bits, and puts them in the order that unpacking undoes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<sbyte> Levels(
        Vector256<float> first, Vector256<float> second, Vector256<float> third, Vector256<float> fourth)
    {
        var early = Avx2.PackSignedSaturate(Avx.ConvertToVector256Int32(first), Avx.ConvertToVector256Int32(second));
        var late = Avx2.PackSignedSaturate(Avx.ConvertToVector256Int32(third), Avx.ConvertToVector256Int32(fourth));
        var packed = Avx2.PackSignedSaturate(early, late).AsInt32();
        var levels = Avx2.PermuteVar8x32(packed, Vector256.Create(0, 4, 2, 6, 1, 5, 3, 7)).AsSByte();
        return Vector256.Clamp(levels, Vector256.Create((sbyte)-FullScale), Vector256.Create((sbyte)FullScale));
    }

    /// <param name="pairs">Two bytes for each soft bit: what a 0 costs there, and what a 1 costs.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<sbyte> CostsOfWords(Vector256<sbyte> pairs)
    {
        var ofFirst = Vector256.Create(Vector128.Create((sbyte)0, 0, 1, 1, 4, 4, 5, 5, 8, 8, 9, 9, 12, 12, 13, 13));
        var ofSecond = Vector256.Create(Vector128.Create((sbyte)2, 3, 2, 3, 6, 7, 6, 7, 10, 11, 10, 11, 14, 15, 14, 15));
        return Avx2.Shuffle(pairs, ofFirst) + Avx2.Shuffle(pairs, ofSecond);
    }
}
