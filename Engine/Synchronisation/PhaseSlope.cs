using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Synchronisation;

/// <summary>A phase as a chord from its first value to its last, and the weighted line through what the chord leaves.</summary>
/// <param name="ChordSlope">In radians per step.</param>
/// <param name="OffChord">How far each value lies from the chord, in radians.</param>
/// <param name="Weighted">The same with its fine error, times its weight.</param>
/// <param name="Line">Through <paramref name="Weighted"/>.</param>
internal sealed record WeightedPhase(double ChordSlope, double[] OffChord, double[] Weighted, Line Line)
{
    public Estimate RadiansPerStep => Line.Slope + ChordSlope;
}

/// <summary>Frequency as the slope of an unwrapped phase, which must turn by less than π a step.</summary>
internal static class PhaseSlope
{
    /// <summary>The angle of each phasor, with no jumps of 2π.</summary>
    public static double[] Unwrapped(ReadOnlySpan<Complex32> phasors)
    {
        double[] radians = new double[phasors.Length];
        TensorPrimitives.ConvertChecked<float, double>(Phase.Of(phasors), radians);
        Phase.Unwrap(radians);
        return radians;
    }

    /// <summary>The line through the angles of phasors, in radians and radians per step.</summary>
    public static Line Fit(ReadOnlySpan<Complex32> phasors) => Line.Fit(Unwrapped(phasors));

    /// <summary>The same for angles that are known within ±π.</summary>
    public static Line Fit(IEnumerable<double> wrappedRadians)
    {
        double[] radians = [.. wrappedRadians];
        Phase.Unwrap(radians);
        return Line.Fit(radians);
    }

    /// <summary>The fit for symbols of unequal energy, whose phase a receiver has followed but for a fine error.</summary>
    /// <param name="followedRadians">Unwrapped.</param>
    /// <param name="weightedErrors">Each fine error in radians, times its weight.</param>
    public static WeightedPhase Fit(ReadOnlySpan<double> followedRadians, ReadOnlySpan<float> weightedErrors, float[] weights)
    {
        int count = followedRadians.Length;
        double start = followedRadians[0];
        double chordSlope = (followedRadians[^1] - start) / (count - 1);
        double[] offChord = new double[count];
        double[] weighted = new double[count];
        for (int k = 0; k < count; k++)
        {
            // The weights scatter, so they multiply only what is left after the mean frequency.
            offChord[k] = followedRadians[k] - (start + (chordSlope * k));
            weighted[k] = (weights[k] * offChord[k]) + weightedErrors[k];
        }

        return new WeightedPhase(chordSlope, offChord, weighted, Line.Fit(weighted, weights));
    }
}
