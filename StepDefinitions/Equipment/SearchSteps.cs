using MathNet.Numerics.Distributions;
using TestBench.Engine.Measurements;
using TestBench.Engine.Statistics;
using TestBench.Runner.Execution;
using TestBench.Runner.Limits;
using TestBench.StepDefinitions.Equipment.Blocks;

namespace TestBench.StepDefinitions.Equipment;

/// <summary>Where a receiver stops working: its sensitivity, selectivity, bandwidth or lowest supply.</summary>
[Binding]
internal sealed class SearchSteps(Bench bench)
{
    private const double LowestTarget = 1e-4;
    private const double HighestTarget = 0.5;
    private const int BinsInPlot = 120;

    /// <summary>The range runs from where the device works towards where it does not.</summary>
    [When($"the {SearchAxis.Names} for a packet error rate of {Rate} is searched from (.+) to (.+)")]
    public void Search(string quantity, string rate, string from, string to)
    {
        var axis = SearchAxis.Named(quantity);
        var end = Quantity.Parse(to);
        var range = new SearchRange(axis, Quantity.Parse(from).Or(end.Symbol).In(axis.Unit), end.In(axis.Unit), ParseRate(rate));
        Guard.That(range.From != range.To, "a search needs a range");
        Guard.That(range.Target is >= LowestTarget and <= HighestTarget, "the rate that is searched for lies from 0.01 to 50 %");
        Guard.That(bench.FindSetUp<RateTerms>() is null, "a search sets its own risk and budget, for independent losses");
        var counter = bench.TakeUp<PacketCounter>() ?? throw new InputException(PacketCounter.WhenMissing);
        var air = AirConditions.TakeUp(bench, axis.Replaces);
        var gap = bench.TakeUp<PacketGap>();
        axis.Apply(air, range.From).RequireLevels();
        bench.SetUp(range);
        bench.Observe(role: Role.Measurement, work: (trial, scope) =>
        {
            var player = new SignalPlayer(scope, trial, air) { Gap = gap };
            player.Record(air);
            scope.Condition($"{quantity} searched", $"from {range.From} to {range.To} {axis.Symbol}");
            var result = Run(range, scope, (value, packets) =>
                counter.Lost(scope, packets, () => player.Play(axis.Apply(air, value), packets)));
            counter.Record(scope);
            if (result.FailsAtStart)
            {
                string start = $"{range.From} {axis.Symbol}";
                scope.Recorder.Circumstances.AddRemark($"The device also fails at {start}, where the search began.");
            }

            return new Threshold(range, result, axis.BenchUncertainty(player, scope))
            {
                SignalDbm = air.LevelDbm,
                SignalUncertaintyDb = player.Path.LevelUncertaintyDb,
                Curve = string.Join(", ", scope.Scenario.Example.Select(cell => $"{cell}").DefaultIfEmpty("device")),
            };
        });
        bench.Report.Plot(trial => Draw(trial.Observations.Get<Threshold>()));
    }

    [Then($"that (level|offset|voltage) is {BoundsWithUnit}")]
    public void Judge(string noun, string limit)
    {
        var axis = bench.SetUpOf<SearchRange>().Axis;
        Guard.That(noun == axis.Noun, $"what was searched is the {axis.Name}; write 'that {axis.Noun}'");
        var bounds = StatedLimit.Parse(limit).In(axis.Unit);
        bench.Judge.WorstOfEach(trial => [FigureOf(trial.Observations.Get<Threshold>(), "", axis.Symbol, bounds, zero: default)]);
    }

    [Then($"that level is {Bounds} dB above the signal")]
    public void JudgeRatio(Limit limit)
    {
        var axis = bench.SetUpOf<SearchRange>().Axis;
        Guard.That(axis is { Noun: "level", Replaces: null }, "only an interferer or noise has a level above the signal");
        bench.Judge.WorstOfEach(trial =>
        {
            var threshold = trial.Observations.Get<Threshold>();
            var signal = new Estimate(threshold.SignalDbm!.Value, threshold.SignalUncertaintyDb);
            return [FigureOf(threshold, " above the signal", "dB", limit, signal)];
        });
    }

    private static SearchResult Run(SearchRange range, ScenarioScope scope, Func<double, int, int> lose)
    {
        double tolerance = range.Axis.Tolerance(Math.Abs(range.To - range.From));
        SearchResult Find(Func<double, int, int> count) =>
            new ThresholdSearch(range.From, range.To, range.Target, count) { Tolerance = tolerance }.Run();
        if (!range.Axis.IsSupply)
        {
            return Find(lose);
        }

        var supply = scope.Supply();
        double before = supply.Role.IsOn == true ? supply.Role.Volts : range.From;
        void Give(double volts) => supply.Use((role, stop) => role.Give(Math.Round(volts, 3), stop), scope.Run.Cancellation);
        supply.Role.RequireAllowed(range.From);
        supply.Role.RequireAllowed(range.To);
        try
        {
            return Find((volts, packets) =>
            {
                Give(volts);
                return lose(volts, packets);
            });
        }
        finally
        {
            // The device must be able to answer the commands on the way out.
            Give(before);
        }
    }

    private static Figure FigureOf(Threshold threshold, string suffix, string unit, Limit limit, Estimate zero)
    {
        var (range, result, benchUncertainty) = threshold;
        string name = $"{range.Axis.Name}{suffix} for a packet error rate of {100 * range.Target:G4} %";
        if (result.Ending == SearchEnding.NeverWorks)
        {
            return new Figure(name, unit, limit, Reading.Missing("nowhere in the range is the rate shown to be that low"));
        }

        var value = new Estimate(result.Value - zero.Value, result.Uncertainty)
            .Widened(benchUncertainty).Widened(zero.Uncertainty);
        string packets = $"{result.Points.Sum(point => point.Count)} packets";
        if (result.Ending == SearchEnding.Crossed)
        {
            string detail = $"{packets}; the count alone gives ±{result.Uncertainty:G2}";
            return new Figure(name, unit, limit, Reading.Of(value, detail));
        }

        // The crossing lies somewhere beyond the end, which settles only a limit that is open on that side.
        bool isOpen = range.To < range.From ? limit.Min is null : limit.Max is null;
        Guard.That(
            isOpen && !result.FailsAtStart && limit.Margin(value.Value) >= 0,
            $"the device still works at {range.To} {range.Axis.Symbol}; search from where it works to where it does not");
        return new Figure($"{name} (beyond the range's end)", unit, limit, Reading.Of(value, packets));
    }

    private static SearchPoint Pooled(IEnumerable<SearchPoint> neighbours)
    {
        SearchPoint[] points = [.. neighbours];
        long count = points.Sum(point => point.Count);
        return new SearchPoint(points.Sum(point => point.Value * point.Count) / count, points.Sum(point => point.Errors), count);
    }

    // The error bars are those of Jeffreys, at 68 %.
    private static Plot Draw(Threshold threshold)
    {
        var (range, result, _) = threshold;
        double binWidth = Math.Abs(range.To - range.From) / BinsInPlot;
        SearchPoint[] points = [.. result.Points.GroupBy(point => Math.Round(point.Value / binWidth)).Select(Pooled)];
        float[] Column(Func<SearchPoint, double> read) => Array.ConvertAll(points, point => (float)read(point));
        static double Bound(SearchPoint point, double share) =>
            Beta.InvCDF(point.Errors + 0.5, point.Count - point.Errors + 0.5, share);
        var curve = new Series(
            threshold.Curve,
            SeriesStyle.Markers,
            Column(point => point.Value),
            Column(point => point.Rate),
            Column(point => Math.Min(point.Rate, Bound(point, 0.16))),
            Column(point => Math.Max(point.Rate, Bound(point, 0.84))));
        float target = (float)range.Target;
        float[] ends = [(float)points[0].Value, (float)points[^1].Value];
        List<Series> series = [curve, new("target", SeriesStyle.LimitLine, ends, [target, target])];
        if (result.Ending == SearchEnding.Crossed)
        {
            series.Add(new("crossing", SeriesStyle.Targets, [(float)result.Value], [target]));
        }

        string axis = $"{char.ToUpperInvariant(range.Axis.Name[0])}{range.Axis.Name[1..]} ({range.Axis.Symbol})";
        return new Plot($"Packet error rate against {range.Axis.Name}", axis, "Packet error rate", series) { LogY = true };
    }

    private sealed record SearchRange(SearchAxis Axis, double From, double To, double Target) : IFact
    {
        public static string WhenMissing => "no When step has searched for a threshold";
    }

    private sealed record Threshold(SearchRange Range, SearchResult Result, double BenchUncertainty) : IFact
    {
        public static string WhenMissing => SearchRange.WhenMissing;

        public double? SignalDbm { get; init; }

        public double SignalUncertaintyDb { get; init; }

        public required string Curve { get; init; }
    }
}
