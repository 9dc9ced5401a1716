using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Channels;

/// <summary>One path of a channel.</summary>
/// <param name="DelaySamples">Need not be whole; a fraction is interpolated, which holds up to 0.4 cycles per sample.</param>
/// <param name="Doppler">In cycles per sample.</param>
internal readonly record struct Ray(double DelaySamples, Complex32 Gain, double Doppler = 0);

/// <summary>A channel that adds up delayed copies of the signal.</summary>
internal sealed class Multipath(params IReadOnlyList<Ray> rays)
{
    /// <summary>The same channel with path powers that add up to one.</summary>
    public Multipath AtUnitPower()
    {
        float scale = 1 / MathF.Sqrt(rays.Sum(ray => ray.Gain.MagnitudeSquared));
        return new Multipath([.. rays.Select(ray => ray with { Gain = ray.Gain * scale })]);
    }

    /// <summary>What arrives while the signal is being sent: echoes that outlast it are cut off.</summary>
    public Complex32[] Apply(ReadOnlySpan<Complex32> samples)
    {
        var sum = new Complex32[samples.Length];
        foreach (var ray in rays)
        {
            if (ray is { Doppler: 0, DelaySamples: >= 0 } && double.IsInteger(ray.DelaySamples))
            {
                int delay = (int)Math.Min(ray.DelaySamples, samples.Length);
                ComplexProducts.AddTo(sum.AsSpan(delay), samples[..^delay], ray.Gain);
            }
            else
            {
                ComplexProducts.AddTo(sum, Shifted(samples, ray), ray.Gain);
            }
        }

        return sum;
    }

    private static Complex32[] Shifted(ReadOnlySpan<Complex32> samples, Ray ray)
    {
        var copy = double.IsInteger(ray.DelaySamples)
            ? Padding.Slice(samples, -(int)ray.DelaySamples, samples.Length)
            : Interpolation.Delay(samples, ray.DelaySamples);
        if (ray.Doppler != 0)
        {
            new Oscillator(ray.Doppler).Mix(copy);
        }

        return copy;
    }
}
