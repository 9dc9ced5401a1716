using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.C4fmCqpsk;

/// <summary>
/// F = πfT/sin(πfT), which undoes the receiver's integrate-and-dump filter in advance. It is built as a cosine series
/// over |fT| ≤ 2/3, and each term of the series is a pair of taps 0.75·k symbols from the centre.
/// </summary>
internal static class ShapingFilter
{
    public const int TapSpacing = 6;
    private const int LastTerm = 11;
    private const int QuadratureNodes = 64;

    // In cycles per symbol.
    private const double BandEdge = 2.0 / 3;

    public static Fir Fir { get; } = FromSeries([.. Enumerable.Range(0, LastTerm + 1).Select(Coefficient)]);

    /// <param name="frequency">In cycles per symbol.</param>
    public static double IdealGain(double frequency) => 1 / Pulses.Sinc(frequency);

    /// <summary>f0 at the centre, and f_k/2 on either side.</summary>
    public static Fir FromSeries(double[] coefficients)
    {
        int centre = (coefficients.Length - 1) * TapSpacing;
        float[] taps = new float[(2 * centre) + 1];
        for (int k = 0; k < coefficients.Length; k++)
        {
            taps[centre - (k * TapSpacing)] += (float)(coefficients[k] / 2);
            taps[centre + (k * TapSpacing)] += (float)(coefficients[k] / 2);
        }

        return new Fir(taps);
    }

    private static double Coefficient(int k)
    {
        double Integrand(double frequency) => IdealGain(frequency) * Math.Cos(Math.PI * k * frequency / BandEdge);
        double integral = Integrate.GaussLegendre(Integrand, -BandEdge, BandEdge, QuadratureNodes);
        return k == 0 ? integral / (2 * BandEdge) : integral / BandEdge;
    }
}
