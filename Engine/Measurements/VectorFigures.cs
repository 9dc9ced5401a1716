using System.Numerics;
using Complex32 = MathNet.Numerics.Complex32;

namespace TestBench.Engine.Measurements;

/// <summary>
/// Received symbols y against ideal ones a. EVM is what is left after one complex gain, so DC and imbalance count in it.
/// They are found apart from the fit y = g·a + h·a* + c.
/// </summary>
internal sealed class VectorFigures
{
    // Complex sums take two places.
    private const int Count = 0, IdealEnergy = 1, ReceivedEnergy = 2, A = 3, Y = 5, AA = 7, YConjA = 9, YA = 11;

    private readonly BatchSums _sums;

    public VectorFigures(Complex32[] received, Complex32[] ideal) => _sums = new BatchSums(received.Length, (from, to) =>
    {
        // i and q are the ideal symbol's parts, u and v the received one's.
        double i1 = 0, q1 = 0, u1 = 0, v1 = 0, ii = 0, qq = 0, iq = 0, ui = 0, uq = 0, vi = 0, vq = 0, yy = 0;
        for (int k = from; k < to; k++)
        {
            double i = ideal[k].Real, q = ideal[k].Imaginary, u = received[k].Real, v = received[k].Imaginary;
            (i1, q1, u1, v1) = (i1 + i, q1 + q, u1 + u, v1 + v);
            (ii, qq, iq, yy) = (ii + (i * i), qq + (q * q), iq + (i * q), yy + (u * u) + (v * v));
            (ui, uq, vi, vq) = (ui + (u * i), uq + (u * q), vi + (v * i), vq + (v * q));
        }

        return [to - from, ii + qq, yy, i1, q1, u1, v1, ii - qq, 2 * iq, ui + vq, vi - uq, ui - vq, vi + uq];
    });

    /// <summary>The rms error vector over the rms of the ideal symbols.</summary>
    public Estimate Evm => _sums.Measure(s =>
        Math.Sqrt(Math.Max(0, (s[ReceivedEnergy] * s[IdealEnergy] / Math.Pow(At(s, YConjA).Magnitude, 2)) - 1)));

    /// <summary>Carrier leakage over the rms of the symbols.</summary>
    public Estimate DcOffset => Magnitude(s => Fit(s) is var (g, _, c) ? c / (g * Math.Sqrt(s[IdealEnergy] / s[Count])) : 0);

    /// <summary>|h/g|: the amplitude of the mirror image. Symbols on one axis, as in BPSK, cannot show it.</summary>
    public Estimate Image => SpansBothAxes(_sums.Total) ? Magnitude(s => Fit(s) is var (g, h, _) ? h / g : 0) : Estimate.None;

    /// <summary>The gain of I over that of Q.</summary>
    public Estimate GainImbalanceDb => OfAxisRatio(ratio => Dsp.Decibels.FromAmplitude(ratio.Magnitude));

    /// <summary>How far the angle between the axes falls short of 90°.</summary>
    public Estimate QuadratureErrorDegrees => OfAxisRatio(ratio => double.RadiansToDegrees(ratio.Phase));

    private static Complex At(double[] sums, int place) => new(sums[place], sums[place + 1]);

    private static double Variance(double[] s) => s[IdealEnergy] - (Math.Pow(At(s, A).Magnitude, 2) / s[Count]);

    private static Complex PseudoVariance(double[] s) => At(s, AA) - (At(s, A) * At(s, A) / s[Count]);

    private static bool SpansBothAxes(double[] s) => PseudoVariance(s).Magnitude < 0.9 * Variance(s);

    private (Complex G, Complex H, Complex C) Fit(double[] s)
    {
        Complex a = At(s, A), y = At(s, Y), q = PseudoVariance(s);
        Complex direct = At(s, YConjA) - (y * Complex.Conjugate(a) / s[Count]), mirrored = At(s, YA) - (y * a / s[Count]);
        double p = Variance(s);
        var h = SpansBothAxes(_sums.Total) ? ((mirrored * p) - (direct * q)) / ((p * p) - Math.Pow(q.Magnitude, 2)) : 0;
        var g = (direct - (h * Complex.Conjugate(q))) / p;
        return (g, h, (y - (g * a) - (h * Complex.Conjugate(a))) / s[Count]);
    }

    // The I axis is multiplied by g + h, and the Q axis by g − h.
    private Estimate OfAxisRatio(Func<Complex, double> figure) => SpansBothAxes(_sums.Total)
        ? _sums.Measure(s => Fit(s) is var (g, h, _) ? figure((g + h) / (g - h)) : 0)
        : Estimate.None;

    // Near zero an error in any direction adds to a magnitude, so both parts count.
    private Estimate Magnitude(Func<double[], Complex> figure)
    {
        Estimate real = _sums.Measure(s => figure(s).Real), imaginary = _sums.Measure(s => figure(s).Imaginary);
        return new Estimate(double.Hypot(real.Value, imaginary.Value), double.Hypot(real.Uncertainty, imaginary.Uncertainty));
    }
}
