using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Measurements;

/// <summary>|FFT|² of one Hann-windowed segment, padded with zeros to a fast length.</summary>
internal sealed class Periodogram(int segmentLength)
{
    // Each weight twice, to meet interleaved I and Q.
    private readonly float[] _window = [.. Windows.PeriodicHann(segmentLength).SelectMany(weight => new[] { weight, weight })];
    private readonly Complex32[] _bins = new Complex32[Fft.SizeFor(segmentLength)];

    public int BinCount => _bins.Length;

    /// <summary>The factor that makes the bins add up to the segment's mean power.</summary>
    public double Scale => 1 / (Samples.MeanPower(_window) * segmentLength * _bins.Length);

    /// <param name="sums">In the FFT's order, with 0 Hz first.</param>
    public void AddTo(Span<float> sums, ReadOnlySpan<Complex32> segment)
    {
        TensorPrimitives.Multiply(Samples.Interleaved(segment), _window, Samples.Writable(_bins));
        _bins.AsSpan(segmentLength).Clear();
        Fft.Forward(_bins);
        for (int k = 0; k < sums.Length; k++)
        {
            sums[k] += _bins[k].MagnitudeSquared;
        }
    }
}
