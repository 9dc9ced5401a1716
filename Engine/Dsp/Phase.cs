using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

internal static class Phase
{
    /// <summary>The same angle within ±π.</summary>
    public static double Wrap(double radians) => radians - (Math.Tau * Math.Round(radians / Math.Tau));

    /// <summary>e^(j·radians).</summary>
    public static Complex32 Phasor(double radians)
    {
        var (sin, cos) = MathF.SinCos((float)Wrap(radians));
        return new Complex32(cos, sin);
    }

    /// <summary>The phasor of each angle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex32[] Phasors(ReadOnlySpan<float> radians)
    {
        var phasors = GC.AllocateUninitializedArray<Complex32>(radians.Length);
        var angles = MemoryMarshal.Cast<float, Vector<float>>(radians);
        var pairs = MemoryMarshal.Cast<Complex32, Vector<float>>(phasors.AsSpan());
        for (int v = 0; v < angles.Length; v++)
        {
            var (sin, cos) = Vector.SinCos(angles[v]);
            (pairs[2 * v], pairs[(2 * v) + 1]) = ComplexLanes.Interleave(cos, sin);
        }

        for (int n = angles.Length * Vector<float>.Count; n < phasors.Length; n++)
        {
            var (sin, cos) = Vector.SinCos(new Vector<float>(radians[n]));
            phasors[n] = new Complex32(cos[0], sin[0]);
        }

        return phasors;
    }

    /// <summary>Removes jumps of 2π, in place.</summary>
    public static void Unwrap(Span<double> radians)
    {
        // Counting whole turns keeps the rounding out of the chain from one value to the next.
        double turns = 0, previous = radians.IsEmpty ? 0 : radians[0];
        foreach (ref double value in radians)
        {
            turns += Math.Round((value - previous) * (1 / Math.Tau));
            previous = value;
            value -= Math.Tau * turns;
        }
    }

    /// <summary>The angle of each sample, within ±π and good to 1e-6 rad.</summary>
    public static float[] Of(ReadOnlySpan<Complex32> samples)
    {
        float[] radians = GC.AllocateUninitializedArray<float>(samples.Length);
        Of(samples, radians);
        return radians;
    }

    /// <inheritdoc cref="Of(ReadOnlySpan{Complex32})"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Of(ReadOnlySpan<Complex32> samples, Span<float> radians)
    {
        const int Block = 256;
        Span<float> x = stackalloc float[Block], y = stackalloc float[Block];
        for (int start = 0; start < samples.Length; start += Block)
        {
            int count = Math.Min(Block, samples.Length - start);
            ComplexLanes.Split(samples.Slice(start, count), x, y);
            for (int n = 0; n < count; n += Vector<float>.Count)
            {
                Atan2(new Vector<float>(y[n..]), new Vector<float>(x[n..])).CopyTo(y[n..]);
            }

            y[..count].CopyTo(radians[start..]);
        }
    }

    // Abramowitz and Stegun 4.4.49 on the first octant, whose 2e-8 error is below single precision.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Atan2(Vector<float> y, Vector<float> x)
    {
        ReadOnlySpan<float> coefficients =
            [-0.0161657367f, 0.0429096138f, -0.0752896400f, 0.1065626393f, -0.1420889944f, 0.1999355085f, -0.3333314528f, 1];
        Vector<float> across = Vector.Abs(x), up = Vector.Abs(y);
        var tangent = Vector.Min(across, up) / Vector.Max(Vector.Max(across, up), new Vector<float>(float.Epsilon));
        Vector<float> square = tangent * tangent, angle = new(0.0028662257f);
        foreach (float coefficient in coefficients)
        {
            angle = Vector.MultiplyAddEstimate(angle, square, new Vector<float>(coefficient));
        }

        angle *= tangent;
        angle = Vector.ConditionalSelect(Vector.GreaterThan(up, across), new Vector<float>(MathF.PI / 2) - angle, angle);
        angle = Vector.ConditionalSelect(Vector.LessThan(x, Vector<float>.Zero), new Vector<float>(MathF.PI) - angle, angle);
        return Vector.CopySign(angle, y);
    }
}
