using System.Numerics;
using Complex32 = MathNet.Numerics.Complex32;

namespace TestBench.Engine.Measurements;

/// <summary>
/// Received symbols y against ideal ones a. EVM is what is left after one complex gain, so DC and imbalance count in it.
/// They are found apart from the fit y = g·a + h·a* + c.
/// </summary>
internal sealed class VectorFigures
{
    // Symbols whose pseudo-variance is more than this share of their variance lie nearly on one line.
    private const double MostCollinear = 0.9;

    private readonly BatchSums _sums;
    private readonly bool _spansBothAxes;

    public VectorFigures(Complex32[] received, Complex32[] ideal)
    {
        _sums = new BatchSums(received.Length, (from, to) =>
            BatchSums.Pack(Moments.Of(received.AsSpan(from..to), ideal.AsSpan(from..to))));
        var total = BatchSums.Unpack<Moments>(_sums.Total);
        _spansBothAxes = total.PseudoVariance.Magnitude < MostCollinear * total.Variance;
    }

    /// <summary>The rms error vector over the rms of the ideal symbols.</summary>
    public Estimate Evm => Measure(sums =>
    {
        double energyOverExplained = sums.ReceivedEnergy * sums.IdealEnergy / Math.Pow(sums.Direct.Magnitude, 2);
        return Math.Sqrt(Math.Max(0, energyOverExplained - 1));
    });

    /// <summary>Carrier leakage over the rms of the symbols.</summary>
    public Estimate DcOffset => Magnitude(sums => FitOf(sums).OffsetOverGain / Math.Sqrt(sums.IdealEnergy / sums.Count));

    /// <summary>|h/g|: the amplitude of the mirror image. Symbols on one axis, as in BPSK, cannot show it.</summary>
    public Estimate Image => _spansBothAxes ? Magnitude(sums => FitOf(sums).ImageOverGain) : Estimate.None;

    /// <summary>The gain of I over that of Q.</summary>
    public Estimate GainImbalanceDb => OfAxisRatio(ratio => Dsp.Decibels.FromAmplitude(ratio.Magnitude));

    /// <summary>How far the angle between the axes falls short of 90°.</summary>
    public Estimate QuadratureErrorDegrees => OfAxisRatio(ratio => double.RadiansToDegrees(ratio.Phase));

    private Estimate Measure(Func<Moments, double> figure) => _sums.Measure(packed => figure(BatchSums.Unpack<Moments>(packed)));

    private Estimate OfAxisRatio(Func<Complex, double> figure) =>
        _spansBothAxes ? Measure(sums => figure(FitOf(sums).AxisRatio)) : Estimate.None;

    // Near zero an error in any direction adds to a magnitude, so both parts count.
    private Estimate Magnitude(Func<Moments, Complex> figure)
    {
        var real = Measure(sums => figure(sums).Real);
        var imaginary = Measure(sums => figure(sums).Imaginary);
        return new Estimate(double.Hypot(real.Value, imaginary.Value), double.Hypot(real.Uncertainty, imaginary.Uncertainty));
    }

    // The normal equations, with the means taken out.
    private Fit FitOf(Moments sums)
    {
        var direct = sums.Direct - (sums.Received * Complex.Conjugate(sums.Ideal) / sums.Count);
        var mirrored = sums.Mirrored - (sums.Received * sums.Ideal / sums.Count);
        double variance = sums.Variance;
        var pseudoVariance = sums.PseudoVariance;
        double determinant = (variance * variance) - Math.Pow(pseudoVariance.Magnitude, 2);

        var image = _spansBothAxes ? ((mirrored * variance) - (direct * pseudoVariance)) / determinant : 0;
        var gain = (direct - (image * Complex.Conjugate(pseudoVariance))) / variance;
        var offset = (sums.Received - (gain * sums.Ideal) - (image * Complex.Conjugate(sums.Ideal))) / sums.Count;
        return new Fit(gain, image, offset);
    }

    /// <summary>g, h and c.</summary>
    private readonly record struct Fit(Complex Gain, Complex Image, Complex Offset)
    {
        public Complex OffsetOverGain => Offset / Gain;

        public Complex ImageOverGain => Image / Gain;

        /// <summary>The I axis is multiplied by g + h, and the Q axis by g − h.</summary>
        public Complex AxisRatio => (Gain + Image) / (Gain - Image);
    }

    /// <summary>The sums that all figures follow from.</summary>
    /// <param name="Ideal">Σa.</param>
    /// <param name="Received">Σy.</param>
    /// <param name="IdealSquares">Σa².</param>
    /// <param name="Direct">Σy·a*.</param>
    /// <param name="Mirrored">Σy·a.</param>
    private readonly record struct Moments(
        double Count,
        double IdealEnergy,
        double ReceivedEnergy,
        Complex Ideal,
        Complex Received,
        Complex IdealSquares,
        Complex Direct,
        Complex Mirrored)
    {
        public double Variance => IdealEnergy - (Math.Pow(Ideal.Magnitude, 2) / Count);

        public Complex PseudoVariance => IdealSquares - (Ideal * Ideal / Count);

        public static Moments Of(ReadOnlySpan<Complex32> received, ReadOnlySpan<Complex32> ideal)
        {
            // With a = i + jq, every sum of products follows from those with i and with q.
            double energyOfI = 0;
            double energyOfQ = 0;
            double iTimesQ = 0;
            double receivedEnergy = 0;
            Complex idealSum = 0;
            Complex receivedSum = 0;
            Complex yTimesI = 0;
            Complex yTimesQ = 0;
            for (int k = 0; k < received.Length; k++)
            {
                double i = ideal[k].Real;
                double q = ideal[k].Imaginary;
                var y = new Complex(received[k].Real, received[k].Imaginary);
                energyOfI += i * i;
                energyOfQ += q * q;
                iTimesQ += i * q;
                receivedEnergy += y.Real * y.Real;
                receivedEnergy += y.Imaginary * y.Imaginary;
                idealSum += new Complex(i, q);
                receivedSum += y;
                yTimesI += new Complex(y.Real * i, y.Imaginary * i);
                yTimesQ += new Complex(y.Real * q, y.Imaginary * q);
            }

            return new Moments(
                Count: received.Length,
                IdealEnergy: energyOfI + energyOfQ,
                ReceivedEnergy: receivedEnergy,
                Ideal: idealSum,
                Received: receivedSum,
                IdealSquares: new Complex(energyOfI - energyOfQ, 2 * iTimesQ),
                Direct: yTimesI - (Complex.ImaginaryOne * yTimesQ),
                Mirrored: yTimesI + (Complex.ImaginaryOne * yTimesQ));
        }
    }
}
