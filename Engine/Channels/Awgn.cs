using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;

namespace TestBench.Engine.Channels;

/// <summary>The additive white Gaussian noise channel, set in the terms that specifications use.</summary>
public static class Awgn
{
    /// <summary>N0 for complex samples: the variance of their noise, both axes together. Real samples get half of it.</summary>
    /// <param name="bitsPerSample">Bit rate over sample rate, so that Eb = power / bitsPerSample.</param>
    public static double NoiseDensity(double signalPower, double bitsPerSample, double ebN0Db) =>
        signalPower / bitsPerSample / Decibels.ToPower(ebN0Db);

    /// <summary>A noisy copy.</summary>
    public static Complex32[] Apply(ReadOnlySpan<Complex32> samples, double noisePower, SeededRandom random)
    {
        var noisy = Samples.Copy(samples);
        GaussianNoise.Add(noisy, noisePower, random);
        return noisy;
    }

    /// <summary>A noisy copy.</summary>
    public static float[] Apply(ReadOnlySpan<float> samples, double noisePower, SeededRandom random)
    {
        float[] noisy = Samples.Copy(samples);
        GaussianNoise.Add(noisy, Math.Sqrt(noisePower), random);
        return noisy;
    }
}
