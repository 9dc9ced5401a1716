using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

/// <summary>A filter that computes only the samples that are kept, by polyphase branches.</summary>
internal sealed class FirDecimator(float[] taps, int factor)
{
    private readonly Fir[] _branches =
    [
        .. Enumerable.Range(0, Math.Min(factor, taps.Length))
        .Select(phase => new Fir([.. taps.Where((_, k) => k % factor == phase)])),
    ];

    /// <summary>Samples first, first + factor, ... of the full convolution.</summary>
    public float[] Convolve(ReadOnlySpan<float> input, int first = 0) => Run(input, first, CountFrom(first, input.Length));

    /// <inheritdoc cref="Convolve(ReadOnlySpan{float}, int)"/>
    public Complex32[] Convolve(ReadOnlySpan<Complex32> input, int first = 0) =>
        Run(input, first, CountFrom(first, input.Length));

    /// <summary>Just <paramref name="count"/> of those samples, with zeros beyond their end.</summary>
    public Complex32[] Convolve(ReadOnlySpan<Complex32> input, int first, int count) => Run(input, first, count);

    private int CountFrom(int first, int inputLength) =>
        inputLength == 0 ? 0 : Math.Max(0, (inputLength + taps.Length - 1 - first + factor - 1) / factor);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T[] Run<T>(ReadOnlySpan<T> input, int first, int count)
        where T : struct
    {
        const int Block = 1920; // keeps the gathered reads in cache, and is a whole number of the kernel's blocks
        int history = _branches[0].Taps.Length - 1;
        var output = new T[count];
        var filtered = new T[Math.Min(Block, count)];
        var picked = new T[history + filtered.Length];
        for (int start = 0; start < count; start += Block)
        {
            var part = filtered.AsSpan(0, Math.Min(Block, count - start));
            var sum = MemoryMarshal.Cast<T, float>(output.AsSpan(start, part.Length));
            for (int phase = 0; phase < _branches.Length; phase++)
            {
                for (int m = 0, n = first - phase + ((start - history) * factor); m < picked.Length; m++, n += factor)
                {
                    picked[m] = (uint)n < (uint)input.Length ? input[n] : default;
                }

                _branches[phase].Convolve<T>(picked, history, part);
                TensorPrimitives.Add(sum, MemoryMarshal.Cast<T, float>(part), sum);
            }
        }

        return output;
    }
}
