using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

/// <summary>Complex products, four at a time. They round exactly as those of <see cref="Complex32"/> do.</summary>
internal static class ComplexProducts
{
    public const int InVector = 4;

    /// <summary>Multiplies samples by a gain, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<Complex32> samples, Complex32 gain)
    {
        var vectors = Vector256.IsHardwareAccelerated ? MemoryMarshal.Cast<Complex32, Vector256<float>>(samples) : [];
        var gains = Broadcast(gain);
        foreach (ref var vector in vectors)
        {
            vector = Multiply(vector, gains);
        }

        foreach (ref var sample in samples[(InVector * vectors.Length)..])
        {
            sample *= gain;
        }
    }

    /// <summary>Adds samples, multiplied by a gain, to the start of a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTo(Span<Complex32> sum, ReadOnlySpan<Complex32> samples, Complex32 gain)
    {
        var vectors = Vector256.IsHardwareAccelerated ? MemoryMarshal.Cast<Complex32, Vector256<float>>(samples) : [];
        var sums = MemoryMarshal.Cast<Complex32, Vector256<float>>(sum);
        var gains = Broadcast(gain);
        for (int v = 0; v < vectors.Length; v++)
        {
            sums[v] += Multiply(vectors[v], gains);
        }

        for (int n = InVector * vectors.Length; n < samples.Length; n++)
        {
            sum[n] += samples[n] * gain;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Broadcast(Complex32 value) =>
        Vector256.Create(Unsafe.BitCast<Complex32, double>(value)).AsSingle();

    /// <summary>Four products, with I and Q interleaved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Multiply(Vector256<float> a, Vector256<float> b) =>
        (a * Vector256.Shuffle(b, Vector256.Create(0, 0, 2, 2, 4, 4, 6, 6)))
        + (Vector256.Shuffle(a, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6))
            * Vector256.Shuffle(b, Vector256.Create(1, 1, 3, 3, 5, 5, 7, 7))
            * Vector256.Create(-1f, 1, -1, 1, -1, 1, -1, 1));
}
