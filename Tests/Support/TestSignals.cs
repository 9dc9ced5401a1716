using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Statistics;

namespace TestBench.Tests.Support;

internal static class TestSignals
{
    public static Complex32[] Noise(int count, int seed = 1, double power = 1)
    {
        var noise = new Complex32[count];
        GaussianNoise.Add(noise, power, new SeededRandom(seed, "test noise"));
        return noise;
    }

    public static float[] RealNoise(int count, int seed = 1) => [.. Noise(count, seed, 2).Select(sample => sample.Real)];

    /// <summary>The largest distance between two signals, which must be of one length.</summary>
    public static double Distance(Complex32[] a, Complex32[] b) =>
        a.Length == b.Length ? a.Zip(b, (x, y) => (double)(x - y).Magnitude).DefaultIfEmpty().Max() : double.PositiveInfinity;

    /// <summary>Convolution straight from its definition.</summary>
    public static Complex32[] Convolve(Complex32[] input, float[] taps)
    {
        var output = new Complex32[input.Length + taps.Length - 1];
        for (int n = 0; n < input.Length; n++)
        {
            for (int k = 0; k < taps.Length; k++)
            {
                output[n + k] += input[n] * taps[k];
            }
        }

        return output;
    }
}
