using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.SteppedQam;

/// <summary>The region counters of stepped-qam and their commands, over one block.</summary>
[Binding]
[Scope(Tag = "stepped-qam")]
internal sealed class CounterSteps(Bench bench)
{
    // Halfway between the outermost level, 17, and the one inside it.
    private const float OutermostFrom = 16;

    private static readonly string[] Rails = ["I", "Q"];

    [Given($"the block holds them twice, scaled by {Number} and by {Number}")]
    public void Twice(double first, double second) => bench.Do(trial =>
    {
        var points = trial.SignalAs<IqStream>().Samples;
        trial.Signal = new IqStream([.. Samples.Scaled(points, first), .. Samples.Scaled(points, second)]);
    });

    [When($"the device counts the block{WithSettings}")]
    public void DeviceCounts(string settings) => bench.DeviceRuns("stepped-qam/count", settings);

    [When("the device counts each outermost point as a block of its own")]
    public void DeviceCountsEach()
    {
        var count = bench.Function("stepped-qam/count");
        bench.Do(trial =>
        {
            var counted = new List<(Complex32, Message)>();
            foreach (var point in trial.SignalAs<IqStream>().Samples.Where(IsOutermost))
            {
                bench.CallDevice(trial, count.With(new IqStream([point])));
                counted.Add((point, trial.Answer));
            }

            trial.Note(new LonePoints(counted));
        });
    }

    [Then($"on each rail, P = {Number}, N = {Number} and C = {Number}")]
    public void Counts(int positive, int negative, int centre)
    {
        MeasureField("P", "P", positive);
        MeasureField("N", "N", negative);
        MeasureField("C", "C", centre);
    }

    [Then($"on each rail, the DC command is {Number} and the gain command is {Number}")]
    public void Commands(double dc, double gain)
    {
        MeasureField("DC command", "dc", dc);
        MeasureField("gain command", "gain", gain);
    }

    [Then($"{Bounds} of them add {Number} to the outer region on their own side, and nothing to the other three")]
    public void LonePointCounts(Limit limit, int count) => bench.MeasureWorst("points counted rightly", "points", limit, trial =>
    {
        bool RailIsRight(float value, Message rail) =>
            rail["P"].Integer() == (value > OutermostFrom ? count : 0) && rail["N"].Integer() == (value < -OutermostFrom ? count : 0);

        var points = trial.Noted<LonePoints>().Counted
            .ToLookup(each =>
                RailIsRight(each.Point.Real, each.Answer["I"]) && RailIsRight(each.Point.Imaginary, each.Answer["Q"]));
        return (points[true].Count(), points[false].Select(each => $"first wrong at {each.Point}").FirstOrDefault());
    });

    [Then($"on each rail, P − N is {Bounds} for every 256 symbols")]
    public void Imbalance(Limit limit)
    {
        foreach (string rail in Rails)
        {
            double Share(string region) => bench.Trials.Average(trial =>
                trial.Answer[rail][region].Integer(0, trial.Signal.Length) / (double)trial.Signal.Length);

            // Each symbol adds +1, −1 or 0 to the difference, independently of the others.
            double mean = Share("P") - Share("N"), variance = Share("P") + Share("N") - (mean * mean);
            var difference = new Estimate(mean, 2 * Math.Sqrt(variance / bench.Trials.Sum(trial => (double)trial.Signal.Length)));
            bench.MeasureAverage($"P − N on {rail}", "per 256 symbols", limit, difference * 256);
        }
    }

    private static bool IsOutermost(Complex32 point) => Math.Max(Math.Abs(point.Real), Math.Abs(point.Imaginary)) > OutermostFrom;

    private void MeasureField(string name, string field, double expected)
    {
        foreach (string rail in Rails)
        {
            bench.MeasureWorst($"{name} on {rail}", "", Limit.Exactly(expected), trial =>
                (trial.Answer[rail][field].Number(), null));
        }
    }

    private sealed record LonePoints(List<(Complex32 Point, Message Answer)> Counted);
}
