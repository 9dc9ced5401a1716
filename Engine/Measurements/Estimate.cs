using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace TestBench.Engine.Measurements;

/// <summary>A measured value and its expanded uncertainty (about 95 % coverage, k = 2), in the same unit.</summary>
internal readonly record struct Estimate(double Value, double Uncertainty)
{
    /// <summary>What a signal that cannot be measured gives. It passes no limit.</summary>
    public static Estimate None => new(double.NaN, double.NaN);

    public static Estimate operator *(Estimate estimate, double scale) =>
        new(estimate.Value * scale, estimate.Uncertainty * Math.Abs(scale));

    public static Estimate operator +(Estimate estimate, double offset) => estimate with { Value = estimate.Value + offset };

    /// <summary>
    /// The method of batch means: the same figure from successive parts of the signal scatters by √n times the error of
    /// the figure from all of it. That holds for errors of any distribution and short memory.
    /// </summary>
    public static Estimate FromBatches(double value, IReadOnlyCollection<double> batches)
    {
        if (batches.Count < 2)
        {
            return new Estimate(value, double.PositiveInfinity);
        }

        return new Estimate(value, Coverage(batches.Count - 1) * batches.StandardDeviation() / Math.Sqrt(batches.Count));
    }

    /// <summary>Student's t for the coverage that k = 2 gives a normal distribution.</summary>
    public static double Coverage(int degreesOfFreedom) => StudentT.InvCDF(0, 1, degreesOfFreedom, 0.97725);

    /// <summary>The root of a mean square. Its uncertainty is that of the wider, lower side.</summary>
    public Estimate Root()
    {
        double root = Math.Sqrt(Value);
        return new Estimate(root, root - Math.Sqrt(Math.Max(0, Value - Uncertainty)));
    }

    /// <summary>Adds an independent contribution, such as the analyser's own floor.</summary>
    public Estimate Widened(double uncertainty) => this with { Uncertainty = double.Hypot(Uncertainty, uncertainty) };
}
