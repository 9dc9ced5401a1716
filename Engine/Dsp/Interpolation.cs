using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

/// <summary>Values between samples. Samples beyond either end count as zero.</summary>
internal static class Interpolation
{
    /// <summary>Band-limited interpolation, good to −80 dB up to 0.4 cycles per sample.</summary>
    public static PolyphaseFilter Sinc { get; } = PolyphaseFilter.LowPass(0.5);

    /// <summary>A quicker one for oversampled signals, good up to 0.3 cycles per sample.</summary>
    public static PolyphaseFilter ShortSinc { get; } = PolyphaseFilter.LowPass(0.5, zeroCrossings: 8);

    /// <summary>The Lagrange cubic through the four nearest samples, as timing loops use it.</summary>
    public static float Cubic(ReadOnlySpan<float> samples, double position)
    {
        var x = Neighbours(samples, position, out var w);
        return (w.A * x[0]) + (w.B * x[1]) + (w.C * x[2]) + (w.D * x[3]);
    }

    /// <inheritdoc cref="Cubic(ReadOnlySpan{float}, double)"/>
    public static Complex32 Cubic(ReadOnlySpan<Complex32> samples, double position)
    {
        var x = Neighbours(samples, position, out var w);
        return (w.A * x[0]) + (w.B * x[1]) + (w.C * x[2]) + (w.D * x[3]);
    }

    /// <summary>The signal later by any number of samples, at its own length.</summary>
    public static float[] Delay(ReadOnlySpan<float> samples, double delay) => Sinc.Delay(samples, delay);

    /// <inheritdoc cref="Delay(ReadOnlySpan{float}, double)"/>
    public static Complex32[] Delay(ReadOnlySpan<Complex32> samples, double delay) => Sinc.Delay(samples, delay);

    /// <summary>Where the parabola through three equally spaced values peaks, in steps from the middle one.</summary>
    public static double PeakOffset(double before, double middle, double after)
    {
        double curvature = before - (2 * middle) + after;
        return curvature < 0 ? Math.Clamp((before - after) / (2 * curvature), -1, 1) : 0;
    }

    /// <summary>The first <paramref name="count"/> values of the same cubic, at a whole number of positions a sample.</summary>
    public static Complex32[] CubicUpsample(ReadOnlySpan<Complex32> samples, int factor, int count)
    {
        var weights = new (float A, float B, float C, float D)[factor];
        for (int phase = 0; phase < factor; phase++)
        {
            Neighbours(samples, (double)phase / factor, out weights[phase]);
        }

        var output = new Complex32[count];
        for (int n = 0, m = 0; m < count; n++)
        {
            var x = Neighbours(samples, n, out _);
            for (int phase = 0; phase < factor && m < count; phase++, m++)
            {
                var w = weights[phase];
                output[m] = (w.A * x[0]) + (w.B * x[1]) + (w.C * x[2]) + (w.D * x[3]);
            }
        }

        return output;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<T> Neighbours<T>(
        ReadOnlySpan<T> samples, double position, out (float A, float B, float C, float D) weights)
    {
        double whole = Math.Floor(position);
        float mu = (float)(position - whole), p = mu + 1, m = mu - 1, mm = mu - 2;
        weights = (-mu * m * mm / 6, p * m * mm / 2, -p * mu * mm / 2, p * mu * m / 6);
        int first = (int)(whole - 1);
        return first >= 0 && first <= samples.Length - 4 ? samples.Slice(first, 4) : Padding.Slice(samples, first, 4);
    }
}
