using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.MultimodeDetector;

internal enum SmoothingMethod
{
    Mean,
    Extract,
    Weighted,
    Adaptive,
}

/// <summary>[0037], [0038]: one output for each whole block of M samples.</summary>
internal static class Smoother
{
    public static Complex32[] Extract(Complex32[] z, int length) => Weighted(z, [.. new float[length - 1], 1]);

    public static Complex32[] Mean(Complex32[] z, int length) => Weighted(z, [.. Enumerable.Repeat(1f / length, length)]);

    /// <summary>Σ f_i·z[p − i], with p the block's last sample.</summary>
    public static Complex32[] Weighted(Complex32[] z, float[] weights)
    {
        var outputs = new FirDecimator(weights, weights.Length).Convolve(z, weights.Length - 1);
        return Padding.Slice<Complex32>(outputs, 0, z.Length / weights.Length);
    }

    /// <summary>With the complex weights that bring the first outputs closest to <paramref name="training"/>.</summary>
    public static Complex32[] Adaptive(Complex32[] z, int length, Complex32[] training)
    {
        if (training.Length < length || training.Length > z.Length / length)
        {
            throw new InputException(
                $"training takes from {length} outputs to as many as there are blocks, not {training.Length}");
        }

        var equaliser = new AdaptiveEqualiser(length, length);
        equaliser.Train(z, length / 2, training);
        return [.. Enumerable.Range(0, z.Length / length).Select(block => equaliser.Output(z, (block * length) + (length / 2)))];
    }
}
