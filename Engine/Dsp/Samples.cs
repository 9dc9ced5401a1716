using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

/// <summary>Small operations on blocks of samples.</summary>
internal static class Samples
{
    /// <summary>The same memory as I, Q, I, Q, ...</summary>
    public static ReadOnlySpan<float> Interleaved(ReadOnlySpan<Complex32> samples) =>
        MemoryMarshal.Cast<Complex32, float>(samples);

    public static Span<float> Writable(Span<Complex32> samples) => MemoryMarshal.Cast<Complex32, float>(samples);

    /// <summary>Unlike ToArray, it does not first clear the memory.</summary>
    public static T[] Copy<T>(ReadOnlySpan<T> samples) => Padding.Slice(samples, 0, samples.Length);

    public static double MeanPower(ReadOnlySpan<Complex32> samples) => 2 * MeanPower(Interleaved(samples));

    /// <summary>Zero for no samples.</summary>
    public static double MeanPower(ReadOnlySpan<float> samples)
    {
        const int Block = 4096; // single-precision sums stay exact enough over this many
        double energy = 0;
        for (int start = 0; start < samples.Length; start += Block)
        {
            energy += TensorPrimitives.SumOfSquares(samples.Slice(start, Math.Min(Block, samples.Length - start)));
        }

        return energy / Math.Max(1, samples.Length);
    }

    public static void Scale(Span<Complex32> samples, double gain) =>
        TensorPrimitives.Multiply(Interleaved(samples), (float)gain, Writable(samples));

    public static float[] Scaled(float[] samples, double gain) => Array.ConvertAll(samples, sample => (float)(sample * gain));

    public static Complex32[] Scaled(Complex32[] samples, double gain)
    {
        var scaled = GC.AllocateUninitializedArray<Complex32>(samples.Length);
        TensorPrimitives.Multiply(Interleaved(samples), (float)gain, Writable(scaled));
        return scaled;
    }

    public static Complex32[] ToComplex(ReadOnlySpan<float> samples)
    {
        var result = GC.AllocateUninitializedArray<Complex32>(samples.Length);
        for (int n = 0; n < result.Length; n++)
        {
            result[n] = new Complex32(samples[n], 0);
        }

        return result;
    }

    public static float[] RealParts(ReadOnlySpan<Complex32> samples)
    {
        float[] result = GC.AllocateUninitializedArray<float>(samples.Length);
        for (int n = 0; n < result.Length; n++)
        {
            result[n] = samples[n].Real;
        }

        return result;
    }

    /// <summary>|z|² of each sample.</summary>
    public static float[] Powers(ReadOnlySpan<Complex32> samples)
    {
        float[] result = GC.AllocateUninitializedArray<float>(samples.Length);
        for (int n = 0; n < result.Length; n++)
        {
            result[n] = samples[n].MagnitudeSquared;
        }

        return result;
    }
}
