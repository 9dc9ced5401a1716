using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

/// <summary>Moves between complex samples, in which I and Q take turns, and their two parts apart.</summary>
internal static class ComplexLanes
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Split(ReadOnlySpan<Complex32> samples, Span<float> real, Span<float> imaginary)
    {
        var pairs = MemoryMarshal.Cast<Complex32, Vector<ulong>>(samples);
        var reals = MemoryMarshal.Cast<float, Vector<uint>>(real);
        var imaginaries = MemoryMarshal.Cast<float, Vector<uint>>(imaginary);
        int whole = pairs.Length / 2;
        for (int v = 0; v < whole; v++)
        {
            Vector<ulong> early = pairs[2 * v], late = pairs[(2 * v) + 1];
            reals[v] = Vector.Narrow(early, late);
            imaginaries[v] = Vector.Narrow(early >> 32, late >> 32);
        }

        for (int n = whole * Vector<float>.Count; n < samples.Length; n++)
        {
            (real[n], imaginary[n]) = (samples[n].Real, samples[n].Imaginary);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Join(ReadOnlySpan<float> real, ReadOnlySpan<float> imaginary, Span<Complex32> samples)
    {
        var pairs = MemoryMarshal.Cast<Complex32, Vector<float>>(samples);
        var reals = MemoryMarshal.Cast<float, Vector<float>>(real);
        var imaginaries = MemoryMarshal.Cast<float, Vector<float>>(imaginary);
        int whole = pairs.Length / 2;
        for (int v = 0; v < whole; v++)
        {
            (pairs[2 * v], pairs[(2 * v) + 1]) = Interleave(reals[v], imaginaries[v]);
        }

        for (int n = whole * Vector<float>.Count; n < samples.Length; n++)
        {
            samples[n] = new Complex32(real[n], imaginary[n]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<float> Early, Vector<float> Late) Interleave(Vector<float> real, Vector<float> imaginary)
    {
        Vector<uint> lower = real.As<float, uint>(), upper = imaginary.As<float, uint>();
        var early = Vector.WidenLower(lower) | (Vector.WidenLower(upper) << 32);
        var late = Vector.WidenUpper(lower) | (Vector.WidenUpper(upper) << 32);
        return (early.As<ulong, float>(), late.As<ulong, float>());
    }
}
