using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TestBench.Engine.Dsp;

/// <summary>
/// The inner loop of every FIR: output[i] = Σ taps[k]·input[i + k·stride]. With stride 2 it filters interleaved I and Q
/// at once. Vectors run along the outputs, so no sum across lanes is ever needed.
/// </summary>
internal static class FirKernel
{
    // Enough independent sums to hide the latency of two multiply-add units.
    private const int Sums = 8;

    /// <param name="stride">1 or 2.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(ReadOnlySpan<float> input, ReadOnlySpan<float> taps, int stride, Span<float> output)
    {
        if (output.IsEmpty)
        {
            return;
        }

        // The vector loops below read without bounds checks.
        ArgumentOutOfRangeException.ThrowIfZero(taps.Length);
        ArgumentOutOfRangeException.ThrowIfLessThan(input.Length, output.Length + ((taps.Length - 1L) * stride));
        int done = Vector512.IsHardwareAccelerated ? RunWide(input, taps, stride, output) : 0;
        done += RunPortable(input[done..], taps, stride, output[done..]);
        for (; done + Vector<float>.Count <= output.Length; done += Vector<float>.Count)
        {
            var sum = Vector<float>.Zero;
            for (int k = 0; k < taps.Length; k++)
            {
                sum = Vector.MultiplyAddEstimate(
                    new Vector<float>(taps[k]), new Vector<float>(input[(done + (k * stride))..]), sum);
            }

            sum.CopyTo(output[done..]);
        }

        for (; done < output.Length; done++)
        {
            float sum = 0;
            for (int k = 0; k < taps.Length; k++)
            {
                sum = float.MultiplyAddEstimate(taps[k], input[done + (k * stride)], sum);
            }

            output[done] = sum;
        }
    }

    // Unaligned 64-byte loads would set the pace. Taps a whole vector apart use the same inputs one register along, so
    // taking the taps in that order needs one load for eight multiply-adds.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int RunWide(ReadOnlySpan<float> input, ReadOnlySpan<float> taps, int stride, Span<float> output)
    {
        const int Lanes = 16;
        int tapsPerVector = Lanes / stride, i = 0;
        for (; i + (Sums * Lanes) <= output.Length; i += Sums * Lanes)
        {
            Vector512<float> s0 = default, s1 = default, s2 = default, s3 = default;
            Vector512<float> s4 = default, s5 = default, s6 = default, s7 = default;
            for (int first = 0; first < Math.Min(tapsPerVector, taps.Length); first++)
            {
                ref float x = ref Unsafe.Add(ref MemoryMarshal.GetReference(input), i + (first * stride));
                Vector512<float> x0 = Vector512.LoadUnsafe(ref x), x1 = Vector512.LoadUnsafe(ref x, Lanes);
                Vector512<float> x2 = Vector512.LoadUnsafe(ref x, 2 * Lanes), x3 = Vector512.LoadUnsafe(ref x, 3 * Lanes);
                Vector512<float> x4 = Vector512.LoadUnsafe(ref x, 4 * Lanes), x5 = Vector512.LoadUnsafe(ref x, 5 * Lanes);
                var x6 = Vector512.LoadUnsafe(ref x, 6 * Lanes);
                nuint next = 7 * Lanes;
                for (int k = first; k < taps.Length; k += tapsPerVector, next += Lanes)
                {
                    Vector512<float> tap = Vector512.Create(taps[k]), x7 = Vector512.LoadUnsafe(ref x, next);
                    s0 = Vector512.MultiplyAddEstimate(tap, x0, s0);
                    s1 = Vector512.MultiplyAddEstimate(tap, x1, s1);
                    s2 = Vector512.MultiplyAddEstimate(tap, x2, s2);
                    s3 = Vector512.MultiplyAddEstimate(tap, x3, s3);
                    s4 = Vector512.MultiplyAddEstimate(tap, x4, s4);
                    s5 = Vector512.MultiplyAddEstimate(tap, x5, s5);
                    s6 = Vector512.MultiplyAddEstimate(tap, x6, s6);
                    s7 = Vector512.MultiplyAddEstimate(tap, x7, s7);
                    (x0, x1, x2, x3, x4, x5, x6) = (x1, x2, x3, x4, x5, x6, x7);
                }
            }

            var y = MemoryMarshal.Cast<float, Vector512<float>>(output.Slice(i, Sums * Lanes));
            (y[0], y[1], y[2], y[3], y[4], y[5], y[6], y[7]) = (s0, s1, s2, s3, s4, s5, s6, s7);
        }

        return i;
    }

    // Sixteen registers cannot hold the inputs as well. Here each load serves four taps that are a whole vector apart.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int RunPortable(ReadOnlySpan<float> input, ReadOnlySpan<float> taps, int stride, Span<float> output)
    {
        const int PortableSums = 10;
        nuint lanes = (nuint)Vector<float>.Count;
        int block = PortableSums * Vector<float>.Count, tapsPerVector = Vector<float>.Count / stride, i = 0;
        for (; i + block <= output.Length; i += block)
        {
            Vector<float> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default;
            Vector<float> s5 = default, s6 = default, s7 = default, s8 = default, s9 = default;
            for (int first = 0; first < Math.Min(tapsPerVector, taps.Length); first++)
            {
                ref float x = ref Unsafe.Add(ref MemoryMarshal.GetReference(input), i + (first * stride));
                int k = first;
                for (; k + (3 * tapsPerVector) < taps.Length; k += 4 * tapsPerVector, x = ref Unsafe.Add(ref x, 4 * lanes))
                {
                    ref float tap = ref Unsafe.Add(ref MemoryMarshal.GetReference(taps), k);
                    var four = new FourTaps(ref tap, tapsPerVector);
                    Vector<float> unused = default;
                    four.Add(Vector.LoadUnsafe(ref x), ref s0, ref unused, ref unused, ref unused);
                    four.Add(Vector.LoadUnsafe(ref x, lanes), ref s1, ref s0, ref unused, ref unused);
                    four.Add(Vector.LoadUnsafe(ref x, 2 * lanes), ref s2, ref s1, ref s0, ref unused);
                    four.Add(Vector.LoadUnsafe(ref x, 3 * lanes), ref s3, ref s2, ref s1, ref s0);
                    four.Add(Vector.LoadUnsafe(ref x, 4 * lanes), ref s4, ref s3, ref s2, ref s1);
                    four.Add(Vector.LoadUnsafe(ref x, 5 * lanes), ref s5, ref s4, ref s3, ref s2);
                    four.Add(Vector.LoadUnsafe(ref x, 6 * lanes), ref s6, ref s5, ref s4, ref s3);
                    four.Add(Vector.LoadUnsafe(ref x, 7 * lanes), ref s7, ref s6, ref s5, ref s4);
                    four.Add(Vector.LoadUnsafe(ref x, 8 * lanes), ref s8, ref s7, ref s6, ref s5);
                    four.Add(Vector.LoadUnsafe(ref x, 9 * lanes), ref s9, ref s8, ref s7, ref s6);
                    four.Add(Vector.LoadUnsafe(ref x, 10 * lanes), ref unused, ref s9, ref s8, ref s7);
                    four.Add(Vector.LoadUnsafe(ref x, 11 * lanes), ref unused, ref unused, ref s9, ref s8);
                    four.Add(Vector.LoadUnsafe(ref x, 12 * lanes), ref unused, ref unused, ref unused, ref s9);
                }

                for (; k < taps.Length; k += tapsPerVector, x = ref Unsafe.Add(ref x, lanes))
                {
                    Vector<float> tap = new(taps[k]);
                    s0 = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref x), s0);
                    s1 = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref x, lanes), s1);
                    s2 = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref x, 2 * lanes), s2);
                    s3 = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref x, 3 * lanes), s3);
                    s4 = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref x, 4 * lanes), s4);
                    s5 = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref x, 5 * lanes), s5);
                    s6 = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref x, 6 * lanes), s6);
                    s7 = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref x, 7 * lanes), s7);
                    s8 = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref x, 8 * lanes), s8);
                    s9 = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref x, 9 * lanes), s9);
                }
            }

            var y = MemoryMarshal.Cast<float, Vector<float>>(output.Slice(i, block));
            (y[0], y[1], y[2], y[3], y[4], y[5], y[6], y[7], y[8], y[9]) = (s0, s1, s2, s3, s4, s5, s6, s7, s8, s9);
        }

        return i;
    }

    /// <summary>Four taps that are a whole vector apart, each in every lane.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct FourTaps(ref float first, nint distance)
    {
        private readonly Vector<float> _first = new(first);
        private readonly Vector<float> _second = new(Unsafe.Add(ref first, distance));
        private readonly Vector<float> _third = new(Unsafe.Add(ref first, 2 * distance));
        private readonly Vector<float> _fourth = new(Unsafe.Add(ref first, 3 * distance));

        /// <summary>Adds one vector of input to the four sums that it meets. The compiler drops what nobody reads.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(
            Vector<float> x, ref Vector<float> first, ref Vector<float> second, ref Vector<float> third, ref Vector<float> fourth)
        {
            fourth = Vector.MultiplyAddEstimate(_fourth, x, fourth);
            third = Vector.MultiplyAddEstimate(_third, x, third);
            second = Vector.MultiplyAddEstimate(_second, x, second);
            first = Vector.MultiplyAddEstimate(_first, x, first);
        }
    }
}
