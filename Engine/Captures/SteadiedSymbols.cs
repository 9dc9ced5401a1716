using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Synchronisation;

namespace TestBench.Engine.Captures;

/// <summary>
/// Symbols against a carrier and a gain that change only slowly. However closely the decisions had to follow the signal,
/// its quick changes are errors of the modulation, and are put back before it is measured.
/// </summary>
/// <param name="RadiansPerSymbol">The carrier's mean frequency, from the centre of the matched filter.</param>
internal sealed record SteadiedSymbols(Complex32[] Symbols, Estimate RadiansPerSymbol)
{
    // Up to this angle, the first terms of the series for e^jθ are exact in single precision.
    private const double SmallRadians = 0.03;

    public static SteadiedSymbols Of(DecidedSymbols decided, Range part)
    {
        var (first, count) = part.GetOffsetAndLength(decided.Ideal.Length);
        float[] energies = Samples.Powers(decided.Ideal.AsSpan(part));
        var carrier = CarrierPhase(decided, first, energies);
        double[] slowRadians = SlowPhase(carrier, energies);

        var symbols = new Complex32[count];
        for (int k = 0; k < count; k++)
        {
            var quickTurn = Phasor(carrier.OffChord[k] - slowRadians[k]);
            float followedGain = 1 / MathF.Sqrt(decided.Corrections[first + k].MagnitudeSquared);
            symbols[k] = decided.Received[first + k] * quickTurn * followedGain;
        }

        RemoveSlowGain(symbols, decided.Ideal.AsSpan(part), energies);
        return new SteadiedSymbols(symbols, carrier.RadiansPerStep);
    }

    // The phase that the corrections took out, and the error that they left. A symbol counts by its energy.
    private static WeightedPhase CarrierPhase(DecidedSymbols decided, int first, float[] energies)
    {
        double[] followedRadians = PhaseSlope.Unwrapped(decided.Corrections.AsSpan(first, energies.Length));
        TensorPrimitives.Negate<double>(followedRadians, followedRadians);
        float[] weightedErrors = new float[energies.Length];
        for (int k = 0; k < weightedErrors.Length; k++)
        {
            weightedErrors[k] = decided.AgainstIdeal(first + k).Imaginary;
        }

        return PhaseSlope.Fit(followedRadians, weightedErrors, energies);
    }

    // A line for the frequency, a parabola for its drift, and a moving average of what is left.
    private static double[] SlowPhase(WeightedPhase carrier, float[] weights)
    {
        int count = weights.Length;
        double drift = Drift(carrier, weights);
        double[] slowRadians = new double[count];
        float[] weightedRest = new float[count];
        for (int k = 0; k < count; k++)
        {
            slowRadians[k] = carrier.Line.At(k) + (drift * Parabola(k, count));
            weightedRest[k] = (float)(carrier.Weighted[k] - (weights[k] * slowRadians[k]));
        }

        float[] meanRest = Smoothed(weightedRest);
        float[] meanWeights = Smoothed(weights);
        for (int k = 0; k < count; k++)
        {
            slowRadians[k] += meanRest[k] / meanWeights[k];
        }

        return slowRadians;
    }

    // How much of the parabola is in what the line leaves, by least squares.
    private static double Drift(WeightedPhase carrier, float[] weights)
    {
        double projection = 0;
        double norm = 0;
        for (int k = 0; k < weights.Length; k++)
        {
            double parabola = Parabola(k, weights.Length);
            projection += (carrier.Weighted[k] - (weights[k] * carrier.Line.At(k))) * parabola;
            norm += weights[k] * parabola * parabola;
        }

        return projection / norm;
    }

    // It has no mean and no slope, so it takes nothing from the line.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Parabola(int k, int count)
    {
        double middle = (count - 1) / 2.0;
        return ((k - middle) * (k - middle)) - (middle * (middle + 1) / 3);
    }

    private static void RemoveSlowGain(Complex32[] symbols, ReadOnlySpan<Complex32> ideal, float[] energies)
    {
        float[] alongIdeal = new float[symbols.Length];
        for (int k = 0; k < symbols.Length; k++)
        {
            alongIdeal[k] = (symbols[k] * ideal[k].Conjugate()).Real;
        }

        float[] meanAlongIdeal = Smoothed(alongIdeal);
        float[] meanEnergies = Smoothed(energies);
        for (int k = 0; k < symbols.Length; k++)
        {
            symbols[k] *= meanEnergies[k] / meanAlongIdeal[k];
        }
    }

    private static float[] Smoothed(float[] values) => MovingAverage.Centred(values, Receiver.TrackingSymbols);

    // With a stable carrier the angle is tiny, and the series is much quicker than a sine and a cosine.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex32 Phasor(double radians)
    {
        if (Math.Abs(radians) >= SmallRadians)
        {
            return Phase.Phasor(radians);
        }

        double square = radians * radians;
        return new Complex32((float)(1 - (square / 2)), (float)(radians * (1 - (square / 6))));
    }
}
