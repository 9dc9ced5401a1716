using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

internal static class FmDiscriminator
{
    /// <summary>arg(z[n]·conj(z[n − 1])) in radians per sample. The first output, and any beside a zero sample, is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Demodulate(ReadOnlySpan<Complex32> samples)
    {
        const int Block = 256;
        float[] output = new float[samples.Length];
        Span<float> x = stackalloc float[Block], y = stackalloc float[Block];
        for (int start = 1; start < samples.Length; start += Block)
        {
            int count = Math.Min(Block, samples.Length - start);
            for (int n = 0; n < count; n++)
            {
                var turn = samples[start + n] * samples[start + n - 1].Conjugate();
                (x[n], y[n]) = (turn.Real, turn.Imaginary);
            }

            for (int n = 0; n < count; n += Vector<float>.Count)
            {
                Atan2(new Vector<float>(y[n..]), new Vector<float>(x[n..])).CopyTo(y[n..]);
            }

            y[..count].CopyTo(output.AsSpan(start));
        }

        return output;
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
