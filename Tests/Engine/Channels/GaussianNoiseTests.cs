using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;

namespace TestBench.Tests.Engine.Channels;

internal sealed class GaussianNoiseTests
{
    [Test]
    public void Both_tails_follow_the_error_function()
    {
        float[] noise = new float[20_000_001];
        GaussianNoise.Add(noise, sigma: 2, new SeededRandom(1));
        long[] counts = new long[64];
        foreach (float value in noise)
        {
            counts[(int)MathF.Floor(value) + 32]++;
        }

        // Bins of half a sigma, out to 5 sigma.
        for (int edge = -10; edge < 10; edge++)
        {
            double expected =
                noise.Length * (SpecialFunctions.Erfc(edge / Math.Sqrt(8)) - SpecialFunctions.Erfc((edge
                    + 1) / Math.Sqrt(8))) / 2;
            Assert.That(counts[edge + 32], Is.EqualTo(expected).Within(4 * Math.Sqrt(expected)), $"from {edge / 2.0} sigma");
        }
    }

    [Test]
    public void Complex_noise_is_white_and_circular()
    {
        var noise = new Complex32[100_000];
        GaussianNoise.Add(noise, variance: 3, new SeededRandom(1));
        float MeanProduct(int lag, Func<Complex32, Complex32> partner) =>
            noise.Zip(noise.Skip(lag), (a, b) => a * partner(b)).Aggregate((a, b) => a + b).Magnitude / noise.Length;

        Assert.That(Samples.MeanPower(noise), Is.EqualTo(3).Within(0.04));
        Assert.That(MeanProduct(0, sample => sample), Is.LessThan(0.05));
        Assert.That(Enumerable.Range(1, 17).Max(lag => MeanProduct(lag, Complex32.Conjugate)), Is.LessThan(0.04));
    }
}
