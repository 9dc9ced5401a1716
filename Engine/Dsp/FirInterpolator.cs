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
    public float[] Convolve(ReadOnlySpan<float> input) => Run(input);

    /// <inheritdoc cref="Convolve(ReadOnlySpan{float})"/>
    public Complex32[] Convolve(ReadOnlySpan<Complex32> input) => Run(input);

    private T[] Run<T>(ReadOnlySpan<T> input)
        where T : struct
    {
        const int Block = 1024; // keeps the scattered writes in cache
        var output = new T[input.IsEmpty ? 0 : (input.Length * factor) + taps.Length - 1];
        var branch = new T[Block];
        for (int first = 0; first * factor < output.Length; first += Block)
        {
            for (int phase = 0; phase < _branches.Length; phase++)
            {
                int count = Math.Min(Block, (output.Length - phase - (first * factor) + factor - 1) / factor);
                _branches[phase].Convolve(input, first, branch.AsSpan(0, count));
                for (int n = 0; n < count; n++)
                {
                    output[((first + n) * factor) + phase] = branch[n];
                }
            }
        }

        return output;
    }
}
