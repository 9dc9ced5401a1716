using TestBench.Drivers;
using TestBench.Engine.Modulation;
using TestBench.Engine.Systems.QamTcm;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.QamTcm.LetterConstellation;

namespace TestBench.StepDefinitions.Suites.QamTcm;

/// <summary>What the qam-tcm receiver keeps of a sample: its branch metrics and its sector.</summary>
[Binding]
[Scope(Tag = "qam-tcm")]
internal sealed class FrontEndSteps(Bench bench)
{
    // Within this much of a tie, a device may settle it either way.
    private const double TieWidth = 0.001;

    [Given($"the probe points of the golden table {Quoted}")]
    public void Probes(string name)
    {
        var probes = PointSetSteps.PointsOf(bench, name);
        bench.Do(trial => trial.Signal = new IqStream(probes));
    }

    [When($"the device computes the metrics{WithSettings}")]
    public void DeviceComputesMetrics(string settings) => bench.DeviceRuns("qam-tcm/metrics", settings);

    [When("the device finds the sectors")]
    public void DeviceFindsSectors() => bench.DeviceRuns("qam-tcm/sector");

    /// <summary>The device is handed its own sector numbers, so it may number them in any way.</summary>
    [When("it decides the group from each sector, for each of the 16 letters")]
    public void DeviceDecides()
    {
        var decide = bench.Function("qam-tcm/decide");
        bench.Do(trial =>
        {
            int[] sectors = Sectors(trial), pairs = new int[2 * Letters * sectors.Length];
            for (int k = 0; k < pairs.Length / 2; k++)
            {
                (pairs[2 * k], pairs[(2 * k) + 1]) = (sectors[k / Letters], k % Letters);
            }

            bench.Record.RequireLength(bench.CallDevice(trial, decide.With(new SymbolStream(pairs))), pairs.Length / 2, trial);
        });
    }

    [Then($"each is the least squared distance to its coordinates in the golden table {Quoted}, within {Number}")]
    public void MetricsByFormula(string name, double tolerance)
    {
        var formulas = Formulas(name);
        bench.MeasureAgreement(trial => new RealStream([.. formulas(trial).Select(metric => (float)metric)]), tolerance);
    }

    [Then($"each is {Number} times that distance by the golden table {Quoted}, rounded and limited to {Number}")]
    public void QuantisedMetrics(double scale, string name, int fullScale)
    {
        var formulas = Formulas(name);
        double Quantise(double metric) => Math.Min(fullScale, Math.Floor((scale * metric) + 0.5));
        bench.MeasureWorst("wrong metrics", "metrics", Limit.AtMost(0), trial =>
        {
            double[] exact = [.. formulas(trial)];
            bench.Record.RequireLength(trial.Output, exact.Length, trial);
            float[] actual = trial.OutputReal;
            float[] expected = [.. exact.Select((metric, n) =>
                (float)Quantise(metric + (TieWidth * actual[n].CompareTo((float)Quantise(metric)))))];
            return StreamChecks.Differing(expected, actual, "metric");
        });
    }

    [Then($"they fall in {Bounds} different sectors, numbered from 1 to 105")]
    public void DistinctSectors(Limit limit) =>
        bench.MeasureWorst("different sectors", "sectors", limit, trial => (Sectors(trial).Distinct().Count(), null));

    [Then($"the groups are those of the golden table {Quoted}")]
    public void GroupsByTable(string name)
    {
        // The table lists the letters from A to P, whose rows and columns are in Gray order.
        static int Place(int letter) => (4 * Constellation.Gray(letter >> 2)) + Constellation.Gray(letter & 3);
        int[] groups = [.. bench.Golden(name).Table().Rows.Select(row => row["groups_A_to_P"].PadLeft(Letters, '0'))
            .SelectMany(digits => Enumerable.Range(0, Letters).Select(letter => digits[Place(letter)] - '0'))];
        bench.MeasureAgreement(_ => new SymbolStream(groups));
    }

    [Then($"each group is that of the letter's nearest point in the golden table {Quoted}")]
    public void NearestGroups(string name)
    {
        var points = PointSetSteps.PointsOf(bench, name);
        bool IsNearest(Complex32 sample, int letter, int group)
        {
            float least = float.PositiveInfinity;
            for (int label = letter; label < points.Length; label += Letters)
            {
                least = float.MinNative(least, (points[label] - sample).MagnitudeSquared);
            }

            return group is >= 0 and < Groups
                && (points[(group * Letters) + letter] - sample).MagnitudeSquared <= least + TieWidth;
        }

        bench.MeasureWorst("wrong groups", "decisions", Limit.AtMost(0), trial =>
        {
            var samples = trial.SignalAs<IqStream>().Samples;
            int[] groups = trial.OutputSymbols;
            bench.Record.RequireLength(trial.Output, Letters * samples.Length, trial);
            int[] wrong =
                [.. Enumerable.Range(0, groups.Length).Where(k => !IsNearest(samples[k / Letters], k % Letters, groups[k]))];
            return (wrong.Length, wrong is [var first, ..]
                ? $"first at {samples[first / Letters]}, letter {first % Letters:B4}"
                : null);
        });
    }

    private int[] Sectors(Trial trial)
    {
        bench.Record.RequireLength(trial.Output, trial.Signal.Length, trial);
        return trial.OutputSymbols.AsSpan().IndexOfAnyExceptInRange(1, SectorMap.Count) is >= 0 and var bad
            ? throw new WrongAnswerException($"sample {bad} has sector {trial.OutputSymbols[bad]}, outside 1 to 105")
            : trial.OutputSymbols;
    }

    private Func<Trial, IEnumerable<double>> Formulas(string table)
    {
        var sets = bench.Golden(table).Table().Rows
            .Select(row => (OnI: row["axis"] == "I", Coordinates: row.Read("coordinates", ParseList))).ToList();
        return trial =>
            from sample in trial.LastCall.Iq
            from set in sets
            select set.Coordinates.Min(coordinate => Math.Pow((set.OnI ? sample.Real : sample.Imaginary) - coordinate, 2));
    }
}
