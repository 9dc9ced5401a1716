using TestBench.Engine.Dsp;

namespace TestBench.Runner.Plots;

/// <summary>
/// Shows the error rate that the scenario has judged last, with its limits, as one point of a curve. The reports join the
/// plots of one title, so the rows of an outline make the curve.
/// </summary>
/// <param name="Axis">What the rate is plotted over, with its unit.</param>
internal sealed record ErrorRatePlot(string Title, string Axis)
{
    private const double TheoryStepDb = 0.25;
    private const int TheoryPoints = 120;
    private const double LeastRateOfTheory = 1e-6;
    private const double MostRateOfTheory = 0.05;

    public string RateAxis { get; init; } = "Error rate";

    /// <summary>The name of the curve that the point belongs to.</summary>
    public string Curve { get; init; } = "device";

    public Series[] Theory { get; init; } = [];

    /// <summary>The usual plot: over Eb/N0, against a theory, which a sweep then draws too.</summary>
    public static void AgainstTheory(Bench bench, ErrorRateCurve theory)
    {
        float[] axisDb =
        [
            .. from index in Enumerable.Range(0, TheoryPoints)
               let ebN0Db = index * TheoryStepDb
               where theory.AtEbN0Db(ebN0Db) is > LeastRateOfTheory and < MostRateOfTheory
               select (float)ebN0Db,
        ];
        float[] rates = Array.ConvertAll(axisDb, ebN0Db => (float)theory.AtEbN0Db(ebN0Db));
        var plot = new ErrorRatePlot($"Bit error rate against {theory.Name}", "Eb/N0 (dB)")
        {
            RateAxis = "Bit error rate",
            Theory = [new($"{theory.Name}, theory", SeriesStyle.Theory, axisDb, rates)],
        };
        plot.Show(bench, EbN0Db);
        bench.Report.Compare($"bit error rate of {theory.Name} in theory", "", trial => theory.AtEbN0Db(EbN0Db(trial)));
        bench.Plan.Theory = theory;
    }

    /// <param name="position">Where on the axis the point lies.</param>
    public void Show(Bench bench, Func<Trial, double> position)
    {
        var rate = bench.SetUpOf<LatestRate>().Measurement;
        bench.Report.Plot(trial => rate.IsKnown ? Draw(rate.Value, (float)position(trial)) : null);
    }

    private static double EbN0Db(Trial trial) => trial.Stimulus.FindFact<NoiseLevel>() switch
    {
        { Axis: NoiseAxis.EbN0 } level => level.Db,
        { Axis: NoiseAxis.EsN0 } level => level.Db - Decibels.FromPower(trial.Stimulus.BitsPerSymbol),
        _ => throw new InputException("no Given step has added noise at some Eb/N0"),
    };

    private Plot Draw(Measurement rate, float x)
    {
        double?[] ends = [rate.Limit.Min, rate.Limit.Max];
        float[] limits = [.. ends.OfType<double>().Select(limit => (float)limit)];
        var limitPoints = new Series("limit", SeriesStyle.LimitPoints, Array.ConvertAll(limits, _ => x), limits);
        var point = new Series(
            Curve, SeriesStyle.Markers, [x], [(float)rate.Value], [(float)rate.Uncertainty.Low], [(float)rate.Uncertainty.High]);
        return new Plot(Title, Axis, RateAxis, [.. Theory, limitPoints, point]) { LogY = true };
    }
}
