using System.Runtime.InteropServices;
using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace TestBench.Engine.Dsp;

/// <summary>A filter with real taps, for real or complex samples. It keeps no state: every call starts from rest.</summary>
public sealed class Fir
{
    private readonly float[] _taps;
    private readonly float[] _reversed;

    /// <summary>A filter with a copy of these taps.</summary>
    public Fir(ReadOnlySpan<float> taps)
    {
        ArgumentOutOfRangeException.ThrowIfZero(taps.Length);
        _taps = taps.ToArray();
        _reversed = taps.ToArray();
        Array.Reverse(_reversed);
    }

    /// <summary>The impulse response.</summary>
    public ReadOnlySpan<float> Taps => _taps;

    /// <summary>The group delay of symmetric taps, rounded down to whole samples.</summary>
    public int Delay => (_taps.Length - 1) / 2;

    /// <summary>The full convolution: N + taps − 1 samples.</summary>
    public float[] Convolve(ReadOnlySpan<float> input) => Run(input, 0, FullLength(input.Length));

    /// <inheritdoc cref="Convolve(ReadOnlySpan{float})"/>
    public Complex32[] Convolve(ReadOnlySpan<Complex32> input) => Run(input, 0, FullLength(input.Length));

    /// <summary>What a running filter puts out: the first N samples of the convolution.</summary>
    public float[] Filter(ReadOnlySpan<float> input) => Run(input, 0, input.Length);

    /// <inheritdoc cref="Filter(ReadOnlySpan{float})"/>
    public Complex32[] Filter(ReadOnlySpan<Complex32> input) => Run(input, 0, input.Length);

    /// <summary>N samples with <see cref="Delay"/> taken out, so that they line up with the input.</summary>
    public float[] Centred(ReadOnlySpan<float> input) => Run(input, Delay, input.Length);

    /// <inheritdoc cref="Centred(ReadOnlySpan{float})"/>
    public Complex32[] Centred(ReadOnlySpan<Complex32> input) => Run(input, Delay, input.Length);

    /// <summary>H(f) at a frequency in cycles per sample, with the first tap at time zero.</summary>
    public Complex Response(double frequency)
    {
        var turn = Complex.FromPolarCoordinates(1, -Math.Tau * frequency);
        return _reversed.Aggregate(Complex.Zero, (sum, tap) => (sum * turn) + tap);
    }

    /// <summary>Fills <paramref name="output"/> with the convolution from its sample <paramref name="first"/> on.</summary>
    /// <typeparam name="T">float or Complex32.</typeparam>
    public void Convolve<T>(ReadOnlySpan<T> input, int first, Span<T> output)
        where T : struct
    {
        // Outputs whose taps all lie on the input are computed in place; only the two ends need a padded copy.
        int head = Math.Clamp(_taps.Length - 1 - first, 0, output.Length);
        int tail = Math.Clamp(input.Length - first, head, output.Length);
        RunPadded(input, first, output[..head]);
        if (tail > head)
        {
            RunKernel(input[(first + head - _taps.Length + 1)..], output[head..tail]);
        }

        RunPadded(input, first + tail, output[tail..]);
    }

    private int FullLength(int inputLength) => inputLength == 0 ? 0 : inputLength + _taps.Length - 1;

    private T[] Run<T>(ReadOnlySpan<T> input, int first, int count)
        where T : struct
    {
        var output = GC.AllocateUninitializedArray<T>(count);
        Convolve(input, first, output.AsSpan());
        return output;
    }

    private void RunPadded<T>(ReadOnlySpan<T> input, int first, Span<T> output)
        where T : struct
    {
        if (!output.IsEmpty)
        {
            RunKernel<T>(Padding.Slice(input, first - _taps.Length + 1, output.Length + _taps.Length - 1), output);
        }
    }

    private void RunKernel<T>(ReadOnlySpan<T> input, Span<T> output)
        where T : struct =>
        FirKernel.Run(
            MemoryMarshal.Cast<T, float>(input), _reversed, typeof(T) == typeof(Complex32) ? 2 : 1,
            MemoryMarshal.Cast<T, float>(output));
}
