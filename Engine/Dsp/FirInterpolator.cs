using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

/// <summary>Zero-stuffing and a filter in one, by polyphase branches. With a pulse as its taps it shapes symbols.</summary>
internal sealed class FirInterpolator(float[] taps, int factor)
{
    private readonly Fir[] _branches =
    [
        .. Enumerable.Range(0, Math.Min(factor, taps.Length))
        .Select(phase => new Fir([.. taps.Where((_, k) => k % factor == phase)])),
    ];

    /// <summary>The full convolution of the zero-stuffed input: N·factor + taps − 1 samples.</summary>
    public float[] Convolve(ReadOnlySpan<float> input) => Run(input, FullLength(input.Length));

    /// <inheritdoc cref="Convolve(ReadOnlySpan{float})"/>
    public Complex32[] Convolve(ReadOnlySpan<Complex32> input) => Run(input, FullLength(input.Length));

    /// <summary>The first <paramref name="length"/> samples of that convolution, with zeros beyond its end.</summary>
    public Complex32[] Convolve(ReadOnlySpan<Complex32> input, int length) => Run(input, length);

    private int FullLength(int inputLength) => inputLength == 0 ? 0 : (inputLength * factor) + taps.Length - 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T[] Run<T>(ReadOnlySpan<T> input, int length)
        where T : struct
    {
        const int Block = 960; // keeps the scattered writes in cache, and is a whole number of the kernel's blocks
        bool writesEveryPhase = _branches.Length == factor;
        var output = writesEveryPhase ? GC.AllocateUninitializedArray<T>(length) : new T[length];
        var branch = new T[Block];
        for (int first = 0; first * factor < output.Length; first += Block)
        {
            for (int phase = 0; phase < _branches.Length; phase++)
            {
                int count = Math.Min(Block, (output.Length - phase - (first * factor) + factor - 1) / factor);
                _branches[phase].Convolve(input, first, branch.AsSpan(0, count));
                for (int n = 0, at = (first * factor) + phase; n < count; n++, at += factor)
                {
                    output[at] = branch[n];
                }
            }
        }

        return output;
    }
}
