using TestBench.Engine.Analysis;

namespace TestBench.StepDefinitions.Shared;

/// <summary>Figures that are means of random values, such as an rms error or a probability, with their uncertainty.</summary>
internal static class Averages
{
    private const int MostBatches = 500;
    private const int FewestBatches = 4;

    /// <summary>The mean of the values of all trials, with the uncertainty that the scatter of its batches shows.</summary>
    /// <param name="shortestBatch">Several times the number of successive values that depend on each other.</param>
    public static Estimate Average(this Bench bench, Func<Trial, float[]> valuesOf, int shortestBatch = 1)
    {
        float[][] trials = [.. bench.Trials.Select(valuesOf)];
        long count = trials.Sum(values => (long)values.Length);
        int batches = (int)Math.Min(MostBatches, count / shortestBatch);
        if (batches < FewestBatches)
        {
            throw new InputException($"{count} values are too few for a mean; it takes {FewestBatches * shortestBatch} or more");
        }

        // Batch b ends where b + 1 equal shares of the values do, so that none is left over.
        double[] means = new double[batches];
        double total = 0, sum = 0;
        long seen = 0, start = 0, end = count / batches;
        int batch = 0;
        foreach (float[] values in trials)
        {
            foreach (float value in values)
            {
                sum += value;
                if (++seen == end)
                {
                    means[batch++] = sum / (end - start);
                    (total, sum, start, end) = (total + sum, 0, end, count * (batch + 1) / batches);
                }
            }
        }

        return Estimate.FromBatches(total / count, means);
    }

    /// <summary>The root of a mean square. Its uncertainty is that of the wider, lower side.</summary>
    public static Estimate Root(this Estimate meanSquare)
    {
        double root = Math.Sqrt(meanSquare.Value);
        return new Estimate(root, root - Math.Sqrt(Math.Max(0, meanSquare.Value - meanSquare.Uncertainty)));
    }

    public static Measurement MeasureAverage(
        this Bench bench, string name, string unit, Limit limit, Estimate figure, string? detail = null) =>
        bench.Record.Measure(name, figure.Value, unit, limit, Uncertainty.Expanded(figure.Value, figure.Uncertainty), detail);

    /// <summary>Judges a ratio of powers in dB, in which its uncertainty reaches further down than up.</summary>
    public static Measurement MeasurePowerRatio(this Bench bench, string name, Limit limit, Estimate ratio) =>
        bench.MeasurePower(name, "dB", limit, ratio, Engine.Dsp.Decibels.FromPower);

    /// <summary>Judges a power on the logarithmic scale that <paramref name="levelOf"/> gives, such as dBm0.</summary>
    public static Measurement MeasurePower(
        this Bench bench, string name, string unit, Limit limit, Estimate power, Func<double, double> levelOf)
    {
        double InDecibels(double offset) => levelOf(Math.Max(power.Value + offset, 1e-30));
        var interval =
            Uncertainty.Expanded(0, 0) with { Low = InDecibels(-power.Uncertainty), High = InDecibels(power.Uncertainty) };
        return bench.Record.Measure(name, InDecibels(0), unit, limit, interval);
    }
}
