using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Synchronisation;

namespace TestBench.Engine.Measurements;

/// <summary>Figures of a carrier that is frequency-modulated by a short, repeating pattern.</summary>
internal static class PeriodicDeviation
{
    private const int Oversampling = 8;
    private const int FewestPeriods = 32;

    // The pattern's fundamental holds more than this share of the power.
    private const double DominantShare = 0.5;

    /// <summary>Half the peak-to-peak swing within each period, with the peaks found between the samples.</summary>
    public static double[] Peaks(float[] frequency, int period)
    {
        double[] instants = [.. Enumerable.Range(0, period * Oversampling).Select(n => (double)n / Oversampling)];

        // The interpolator reaches into the first and last period.
        return [.. Enumerable.Range(1, Math.Max(0, (frequency.Length / period) - 2)).Select(cycle =>
        {
            float[] fine = Interpolation.ShortSinc.At(frequency, instants, cycle * period);
            return (fine.Max() - (double)fine.Min()) / 2;
        })];
    }

    /// <summary>How much faster than nominal the pattern repeats, as a ratio, from the phase slope of its fundamental.</summary>
    public static Estimate RateError(float[] frequency, int period)
    {
        if (frequency.Length < FewestPeriods * period)
        {
            return Estimate.None;
        }

        var mixed = Oscillator.Shift(Samples.ToComplex(frequency), -1.0 / period);
        Complex32 MeanOf(Complex32[] cycle) => cycle.Aggregate((sum, sample) => sum + sample) / period;
        Complex32[] amplitudes = [.. mixed.Chunk(period).SkipLast(1).Select(MeanOf)];

        // Noise and other patterns have a phase too, but most of their power lies elsewhere.
        double fundamentalPower = 2 * Samples.MeanPower(amplitudes);
        bool isDominant = fundamentalPower > DominantShare * ArrayStatistics.Variance(frequency);
        return isDominant
            ? PhaseSlope.Fit(amplitudes.Select(amplitude => (double)amplitude.Phase)).Slope * (1 / Math.Tau)
            : Estimate.None;
    }
}
