using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace TestBench.Engine.Dsp;

/// <summary>
/// The discrete Fourier transform, in place. Powers of two take a vectorised path, because MathNet's managed transform is
/// scalar and starts threads; every other length goes to MathNet.
/// </summary>
internal static class Fft
{
    private static readonly ConcurrentDictionary<int, Complex32[]> Twiddles = new();

    /// <summary>The smallest fast length that holds <paramref name="count"/> samples.</summary>
    public static int SizeFor(int count) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(count, 1));

    /// <summary>X[k] = Σ x[n]·e^(−j2πkn/N), unscaled.</summary>
    public static void Forward(Span<Complex32> data)
    {
        if (BitOperations.IsPow2(data.Length))
        {
            FourStep(data);
        }
        else if (!data.IsEmpty)
        {
            var copy = data.ToArray();
            Fourier.Forward(copy, FourierOptions.Matlab);
            copy.CopyTo(data);
        }
    }

    /// <summary>Undoes <see cref="Forward"/>, so it scales by 1/N.</summary>
    public static void Inverse(Span<Complex32> data)
    {
        if (!data.IsEmpty)
        {
            Forward(data);
            data[1..].Reverse();
            Samples.Scale(data, 1.0 / data.Length);
        }
    }

    // Bailey's four steps: as a matrix, transform the columns, twiddle, transpose, transform the columns again. All
    // columns go through the same butterflies, so each row is a run of whole vectors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FourStep(Span<Complex32> data)
    {
        int size = data.Length, rows = 1 << (BitOperations.Log2((uint)size) / 2), columns = size / rows;
        var twiddles = Twiddles.GetOrAdd(size, TwiddlesFor);
        float[] rented = ArrayPool<float>.Shared.Rent(4 * size);
        Span<float> x = rented.AsSpan(0, 2 * size), y = rented.AsSpan(2 * size, 2 * size); // all real parts, then all imaginary
        ComplexLanes.Split(data, x, x[size..]);
        TransformColumns(ref x, ref y, rows, twiddles);
        ComplexLanes.Join(x, x[size..], data);
        TwiddleAndTranspose(data, rows, twiddles, MemoryMarshal.Cast<float, Complex32>(y));
        ComplexLanes.Split(MemoryMarshal.Cast<float, Complex32>(y), x, x[size..]);
        TransformColumns(ref x, ref y, columns, twiddles);
        ComplexLanes.Join(x, x[size..], data);
        ArrayPool<float>.Shared.Return(rented);
    }

    // A few rows at a time, so that each line of the cache is written whole.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TwiddleAndTranspose(ReadOnlySpan<Complex32> from, int rows, Complex32[] twiddles, Span<Complex32> to)
    {
        int columns = from.Length / rows;
        int rowsAtOnce = Math.Min(rows, 8);
        for (int first = 0; first < rows; first += rowsAtOnce)
        {
            for (int column = 0; column < columns; column++)
            {
                var line = to.Slice((column * rows) + first, rowsAtOnce);
                for (int n = 0, row = first; n < line.Length; n++, row++)
                {
                    line[n] = from[(row * columns) + column] * twiddles[row * column];
                }
            }
        }
    }

    // Stockham's radix-2 passes, which need no bit reversal. The result is left in x.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TransformColumns(ref Span<float> x, ref Span<float> y, int length, Complex32[] twiddles)
    {
        nuint size = (nuint)twiddles.Length, half = size / 2, lanes = (nuint)Vector<float>.Count;
        for (nuint run = size / (nuint)length; run < size; run *= 2)
        {
            ref float from = ref MemoryMarshal.GetReference(x);
            ref float to = ref MemoryMarshal.GetReference(y);
            for (nuint start = 0; start < half; start += run)
            {
                var w = twiddles[start];
                nuint i = start, o = 2 * start;
                for (; i + lanes <= start + run; i += lanes, o += lanes)
                {
                    Vector<float> ar = Vector.LoadUnsafe(ref from, i), ai = Vector.LoadUnsafe(ref from, size + i);
                    Vector<float> br = Vector.LoadUnsafe(ref from, half + i), bi = Vector.LoadUnsafe(ref from, size + half + i);
                    (ar + br).StoreUnsafe(ref to, o);
                    (ai + bi).StoreUnsafe(ref to, size + o);
                    (((ar - br) * w.Real) - ((ai - bi) * w.Imaginary)).StoreUnsafe(ref to, o + run);
                    (((ar - br) * w.Imaginary) + ((ai - bi) * w.Real)).StoreUnsafe(ref to, size + o + run);
                }

                for (; i < start + run; i++, o++)
                {
                    Complex32 a = new(x[(int)i], x[(int)(size + i)]), b = new(x[(int)(half + i)], x[(int)(size + half + i)]);
                    Complex32 sum = a + b, difference = (a - b) * w;
                    (y[(int)o], y[(int)(size + o)]) = (sum.Real, sum.Imaginary);
                    (y[(int)(o + run)], y[(int)(size + o + run)]) = (difference.Real, difference.Imaginary);
                }
            }

            var done = y;
            y = x;
            x = done;
        }
    }

    private static Complex32[] TwiddlesFor(int size) =>
        [.. Enumerable.Range(0, size).Select(k => double.SinCosPi(-2.0 * k / size))
            .Select(w => new Complex32((float)w.CosPi, (float)w.SinPi))];
}
