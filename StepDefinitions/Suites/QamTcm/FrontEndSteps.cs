using TestBench.Drivers;
using TestBench.Engine.Modulation;
using TestBench.Engine.Systems.QamTcm;
using static TestBench.Engine.Systems.QamTcm.LetterConstellation;
using static TestBench.Engine.Systems.QamTcm.QamTcmSystem;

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
        var probes = bench.Golden(name).Points();
        bench.Stimulate(_ => new(new IqStream(probes)));
    }

    [When($"the device computes the metrics{WithSettings}")]
    public void DeviceComputesMetrics(string settings) => bench.DeviceRuns(Metrics, Setting.ParseList(settings));

    [When("the device finds the sectors")]
    public void DeviceFindsSectors() => bench.DeviceRuns(Sector);

    /// <summary>The device is handed its own sector numbers, so it may number them in any way.</summary>
    [When("it decides the group from each sector, for each of the 16 letters")]
    public void DeviceDecides()
    {
        var decider = bench.Bind(Decide);
        bench.Query((trial, device) =>
        {
            int[] sectors = SectorsIn(trial.Answer);
            int[] pairs = new int[2 * Letters * sectors.Length];
            for (int k = 0; k < pairs.Length / 2; k++)
            {
                pairs[2 * k] = sectors[k / Letters];
                pairs[(2 * k) + 1] = k % Letters;
            }

            var groups = device.Run(decider.On(new SymbolStream(pairs))).RequireLength(pairs.Length / 2);
            return groups.WithStimulus(trial.Answer.Stimulus);
        });
    }

    [Then($"each is the least squared distance to its coordinates in the golden table {Quoted}, within {Number}")]
    public void MetricsByFormula(string name, double tolerance)
    {
        var formulas = Formulas(name);
        bench.Judge.Agreement(
            trial => new RealStream(Array.ConvertAll(ExactMetrics(trial, formulas), metric => (float)metric)), tolerance);
    }

    [Then($"each is {Number} times that distance by the golden table {Quoted}, rounded and limited to {Number}")]
    public void QuantisedMetrics(double scale, string name, int fullScale)
    {
        float Quantised(double metric) => (float)Math.Min(fullScale, Math.Floor((scale * metric) + 0.5));

        // A near tie is settled in the direction that the device took.
        float Expected(double metric, float actual) => Quantised(metric + (TieWidth * actual.CompareTo(Quantised(metric))));

        var formulas = Formulas(name);
        bench.Judge.Worst("wrong metrics", "metrics", Limit.AtMost(0), trial =>
        {
            double[] exact = ExactMetrics(trial, formulas);
            float[] actual = trial.Answer.RequireLength(exact.Length).Real;
            return StreamDifferences.Count([.. exact.Zip(actual, Expected)], actual, "metric");
        });
    }

    [Then($"they fall in {Bounds} different sectors, numbered from 1 to 105")]
    public void DistinctSectors(Limit limit) => bench.Judge.Worst("different sectors", "sectors", limit, trial =>
        Reading.Exact(SectorsIn(trial.Answer).Distinct().Count()));

    [Then($"the groups are those of the golden table {Quoted}")]
    public void GroupsByTable(string name)
    {
        // The table lists the letters from A to P, whose rows and columns are in Gray order.
        static int PlaceOf(int letter) => (4 * Constellation.Gray(letter >> 2)) + Constellation.Gray(letter & 3);

        int[] groups =
        [
            .. from row in bench.Golden(name).Table().Rows
               let digits = row["groups_A_to_P"].PadLeft(Letters, '0')
               from letter in Enumerable.Range(0, Letters)
               select digits[PlaceOf(letter)] - '0',
        ];
        bench.Judge.Agreement(_ => new SymbolStream(groups));
    }

    [Then($"each group is that of the letter's nearest point in the golden table {Quoted}")]
    public void NearestGroups(string name)
    {
        var points = bench.Golden(name).Points();
        bench.Judge.Worst("wrong groups", "decisions", Limit.AtMost(0), trial =>
        {
            var samples = trial.Stimulus.Iq;
            int[] groups = trial.Answer.RequireLength(Letters * samples.Length).Symbols;
            bool IsWrong(int k) => !IsNearest(points, samples[k / Letters], k % Letters, groups[k]);

            int[] wrong = [.. Enumerable.Range(0, groups.Length).Where(IsWrong)];
            if (wrong.Length == 0)
            {
                return Reading.Exact(0);
            }

            return Reading.Exact(wrong.Length, $"first at {samples[wrong[0] / Letters]}, letter {wrong[0] % Letters:B4}");
        });
    }

    private static bool IsNearest(Complex32[] points, Complex32 sample, int letter, int group)
    {
        float least = float.PositiveInfinity;
        for (int label = letter; label < points.Length; label += Letters)
        {
            least = float.MinNative(least, (points[label] - sample).MagnitudeSquared);
        }

        return group is >= 0 and < Groups && (points[(group * Letters) + letter] - sample).MagnitudeSquared <= least + TieWidth;
    }

    private static int[] SectorsIn(Answer answer)
    {
        int[] sectors = answer.RequireLength(answer.Call.Input.Length).Symbols;
        int bad = sectors.AsSpan().IndexOfAnyExceptInRange(1, SectorMap.Count);
        if (bad >= 0)
        {
            throw new WrongAnswerException($"sample {bad} has sector {sectors[bad]}, outside 1 to {SectorMap.Count}");
        }

        return sectors;
    }

    private static double[] ExactMetrics(Trial trial, MetricFormula[] formulas) =>
        [.. trial.Stimulus.Iq.SelectMany(_ => formulas, (sample, formula) => formula.Of(sample))];

    private MetricFormula[] Formulas(string table) =>
    [
        .. from row in bench.Golden(table).Table().Rows
           select new MetricFormula(IsOnI: row["axis"] == "I", row.Read("coordinates", ParseList)),
    ];

    /// <summary>One metric: the least squared distance to some coordinates on one axis.</summary>
    private sealed record MetricFormula(bool IsOnI, double[] Coordinates)
    {
        public double Of(Complex32 sample)
        {
            double value = IsOnI ? sample.Real : sample.Imaginary;
            return Coordinates.Min(coordinate => Math.Pow(value - coordinate, 2));
        }
    }
}
