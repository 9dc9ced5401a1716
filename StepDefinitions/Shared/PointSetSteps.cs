using TestBench.Engine.Dsp;

namespace TestBench.StepDefinitions.Shared;

/// <summary>The points that a mapper puts out, one sample a symbol and free of noise, taken as a set.</summary>
[Binding]
internal sealed class PointSetSteps(Bench bench)
{
    // Values this close, as a share of the largest, are one level. That is well above rounding and far below any spacing.
    private const double LevelResolution = 1e-3;

    [Given($"each symbol from 0 to {Number} once")]
    public void EverySymbol(int highest)
    {
        InputLimits.CheckElements(highest + 1);
        bench.Stimulate(_ => new(new SymbolStream([.. Enumerable.Range(0, highest + 1)])));
    }

    [Then($"the points are those of the golden table {Quoted} within {Number}")]
    public void MatchTable(string name, double tolerance)
    {
        var ideal = bench.Golden(name).Points();
        bench.Judge.Agreement(_ => new IqStream(ideal), tolerance);
        string title = $"The {ideal.Length} points of {name}";
        bench.Report.Plot(trial => ConstellationPlot.Of(title, "device", trial.Answer.Iq, ideal));
    }

    [Then($"the output holds {Bounds} distinct points")]
    public void DistinctPoints(Limit limit) =>
        Judge("distinct points", limit, points => LevelsOfI(points).Zip(LevelsOfQ(points)).Distinct().Count());

    [Then($"the points take {Bounds} levels on each rail")]
    public void LevelCount(Limit limit)
    {
        Judge("levels of I", limit, points => LevelsOfI(points).Max() + 1);
        Judge("levels of Q", limit, points => LevelsOfQ(points).Max() + 1);
    }

    /// <summary>For a stimulus that holds every label once, which makes the mean exact.</summary>
    [Then($"the points have a (mean|peak) energy of {Bounds}")]
    public void Energy(string kind, Limit limit) =>
        Judge($"{kind} energy", limit, points => kind == "mean" ? Samples.MeanPower(points) : Samples.Powers(points).Max());

    /// <summary>For random data, where the mean is an estimate.</summary>
    [Then($"the energy of the points averages {Bounds}")]
    public void AverageEnergy(Limit limit) => bench.Judge.Mean("mean energy", "", limit, trial => Samples.Powers(Points(trial)));

    private static int[] LevelsOfI(Complex32[] points) => Levels(Array.ConvertAll(points, point => point.Real));

    private static int[] LevelsOfQ(Complex32[] points) => Levels(Array.ConvertAll(points, point => point.Imaginary));

    // The number of each value's level, from the lowest up. A level is never wider than the resolution.
    private static int[] Levels(float[] values)
    {
        double resolution = LevelResolution * values.Max(Math.Abs);
        int[] levels = new int[values.Length];
        int level = 0;
        float[] sorted = [.. values];
        int[] indices = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(sorted, indices);
        float bottomOfLevel = sorted[0];
        for (int rank = 0; rank < sorted.Length; rank++)
        {
            if (sorted[rank] - bottomOfLevel > resolution)
            {
                level++;
                bottomOfLevel = sorted[rank];
            }

            levels[indices[rank]] = level;
        }

        return levels;
    }

    private static Complex32[] Points(Trial trial)
    {
        var answer = trial.Answer.RequireDigitalRoute();
        Require.Length(answer.Output.Length, Limit.AtLeast(1), "sample");
        return answer.Iq;
    }

    private void Judge(string name, Limit limit, Func<Complex32[], double> figure) =>
        bench.Judge.Worst(name, "", limit, trial => Reading.Exact(figure(Points(trial))) with { Possible = Limit.AtLeast(0) });
}
