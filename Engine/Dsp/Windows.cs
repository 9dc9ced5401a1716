using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

/// <summary>Window functions. All are symmetric, for filter design, except <see cref="PeriodicHann"/>.</summary>
internal static class Windows
{
    public static float[] Hann(int length) => Narrow(Window.Hann(length));

    /// <summary>The Hann window for spectra: overlapped by half, its copies add up to one.</summary>
    public static float[] PeriodicHann(int length) => Narrow(Window.HannPeriodic(length));

    /// <summary>0.54 − 0.46·cos, as documents mean it; MathNet's has the equiripple coefficients.</summary>
    public static float[] Hamming(int length) => Narrow([.. Window.Hann(length).Select(hann => 0.08 + (0.92 * hann))]);

    public static float[] Blackman(int length) => Narrow(Window.Blackman(length));

    public static float[] Kaiser(int length, double beta) =>
        [.. Enumerable.Range(0, length).Select(n => (float)KaiserAt(length == 1 ? 0 : (2.0 * n / (length - 1)) - 1, beta))];

    /// <summary>The Kaiser window at a position from −1 to 1; zero outside.</summary>
    public static double KaiserAt(double position, double beta) => Math.Abs(position) > 1
        ? 0
        : SpecialFunctions.BesselI0(beta * Math.Sqrt(1 - (position * position))) / SpecialFunctions.BesselI0(beta);

    private static float[] Narrow(double[] window) => window.Length == 1 ? [1] : Array.ConvertAll(window, value => (float)value);
}
