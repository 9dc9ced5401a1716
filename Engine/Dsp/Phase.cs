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

    /// <summary>Removes jumps of 2π, in place.</summary>
    public static void Unwrap(Span<double> radians)
    {
        for (int n = 1; n < radians.Length; n++)
        {
            radians[n] = radians[n - 1] + Wrap(radians[n] - radians[n - 1]);
        }
    }
}
