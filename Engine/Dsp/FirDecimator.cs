using System.Numerics.Tensors;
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
    public float[] Convolve(ReadOnlySpan<float> input, int first = 0) => Run(input, first);

    /// <inheritdoc cref="Convolve(ReadOnlySpan{float}, int)"/>
    public Complex32[] Convolve(ReadOnlySpan<Complex32> input, int first = 0) => Run(input, first);

    private T[] Run<T>(ReadOnlySpan<T> input, int first)
        where T : struct
    {
        int count = input.IsEmpty ? 0 : Math.Max(0, (input.Length + taps.Length - 1 - first + factor - 1) / factor);
        T[] output = new T[count], part = new T[count], picked = new T[(input.Length / factor) + 2];
        var sum = MemoryMarshal.Cast<T, float>(output.AsSpan());
        for (int phase = 0; phase < _branches.Length; phase++)
        {
            for (int m = 0, n = (first % factor) - phase; m < picked.Length; m++, n += factor)
            {
                picked[m] = (uint)n < (uint)input.Length ? input[n] : default;
            }

            _branches[phase].Convolve<T>(picked, first / factor, part);
            TensorPrimitives.Add(sum, MemoryMarshal.Cast<T, float>(part.AsSpan()), sum);
        }

        return output;
    }
}
