using TestBench.Engine.Dsp;

namespace TestBench.StepDefinitions.Shared;

/// <summary>The points that a mapper puts out, one sample a symbol and free of noise, taken as a set.</summary>
[Binding]
internal sealed class PointSetSteps(Bench bench)
{
    // Values this close, as a share of the largest, are one level. That is well above rounding and far below any spacing.
    private const double LevelResolution = 1e-3;

    /// <summary>The points of a table's columns I and Q, in the order of its rows.</summary>
    public static Complex32[] PointsOf(Bench bench, string table) =>
        [.. bench.Golden(table).Table().Rows.Select(row => new Complex32((float)row.Number("I"), (float)row.Number("Q")))];

    [Given($"each symbol from 0 to {Number} once")]
    public void EverySymbol(int highest) =>
        bench.Do(trial => trial.Signal = new SymbolStream([.. Enumerable.Range(0, highest + 1)]));

    [Then($"the points are those of the golden table {Quoted} within {Number}")]
    public void MatchTable(string name, double tolerance)
    {
        var ideal = PointsOf(bench, name);
        bench.MeasureAgreement(_ => new IqStream(ideal), tolerance);
        bench.Record.Plot(
            ConstellationSteps.Diagram($"The {ideal.Length} points of {name}", "device", bench.Trial.OutputIq, ideal));
    }

    [Then($"the output holds {Bounds} distinct points")]
    public void DistinctPoints(Limit limit) => Measure("distinct points", limit, points =>
        Levels(points, point => point.Real).Zip(Levels(points, point => point.Imaginary)).Distinct().Count());

    [Then($"the points take {Bounds} levels on each rail")]
    public void LevelCount(Limit limit)
    {
        Measure("levels of I", limit, points => Levels(points, point => point.Real).Max() + 1);
        Measure("levels of Q", limit, points => Levels(points, point => point.Imaginary).Max() + 1);
    }

    /// <summary>For a stimulus that holds every label once, which makes the mean exact.</summary>
    [Then($"the points have a (mean|peak) energy of {Bounds}")]
    public void Energy(string kind, Limit limit) =>
        Measure($"{kind} energy", limit, points => kind == "mean" ? Samples.MeanPower(points) : Samples.Powers(points).Max());

    /// <summary>For random data, where the mean is an estimate.</summary>
    [Then($"the energy of the points averages {Bounds}")]
    public void AverageEnergy(Limit limit)
    {
        bench.RequireDigitalRoute();
        bench.MeasureAverage("mean energy", "", limit, bench.Average(trial => Samples.Powers(Points(trial))));
    }

    // The number of each point's level, from the lowest up. A level is never wider than the resolution.
    private static int[] Levels(Complex32[] points, Converter<Complex32, float> rail)
    {
        float[] values = Array.ConvertAll(points, rail);
        int[] order = [.. Enumerable.Range(0, points.Length)], levels = new int[points.Length];
        Array.Sort(values, order);
        double resolution = LevelResolution * Math.Max(Math.Abs(values[0]), Math.Abs(values[^1]));
        for (int i = 0, first = 0, level = 0; i < values.Length; i++)
        {
            (first, level) = values[i] - values[first] <= resolution ? (first, level) : (i, level + 1);
            levels[order[i]] = level;
        }

        return levels;
    }

    private Complex32[] Points(Trial trial)
    {
        bench.Record.RequireLength(trial.Output.Length, Limit.AtLeast(1), "sample", trial);
        return trial.OutputIq;
    }

    private void Measure(string name, Limit limit, Func<Complex32[], double> figure)
    {
        bench.RequireDigitalRoute();
        bench.MeasureWorst(name, "", limit, trial =>
            Array.TrueForAll(Points(trial), point => float.IsFinite(point.MagnitudeSquared))
                ? (figure(trial.OutputIq), null)
                : (double.NaN, "a sample is not a finite number"));
    }
}
