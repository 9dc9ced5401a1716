using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using static TestBench.Engine.Systems.SteppedQam.SteppedQamSystem;

namespace TestBench.StepDefinitions.Suites.SteppedQam;

/// <summary>The region counters of stepped-qam and their commands, over one block.</summary>
[Binding]
[Scope(Tag = "stepped-qam")]
internal sealed class CounterSteps(Bench bench)
{
    // Halfway between the outermost level, 17, and the one inside it.
    private const float OutermostFrom = 16;
    private const int PointCount = 256;

    [Given($"the block holds them twice, scaled by {Number} and by {Number}")]
    public void Twice(double first, double second) => bench.Refine((stimulus, _) =>
    {
        Complex32[] block = [.. Samples.Scaled(stimulus.Iq, first), .. Samples.Scaled(stimulus.Iq, second)];
        return stimulus.WithSamples(block);
    });

    [Given($"these samples come {Number} times over")]
    public void Repeat(int count) => bench.Refine((stimulus, _) =>
    {
        InputLimits.CheckElements((double)count * stimulus.Iq.Length);
        Complex32[] repeated = [.. Enumerable.Repeat(stimulus.Iq, count).SelectMany(samples => samples)];
        return new Stimulus(new IqStream(repeated));
    });

    /// <summary>No sample then lies near a threshold, where a device's own rounding would decide.</summary>
    [Given($"each rail is moved to the middle of its step of {Number}")]
    public void Centre(double step)
    {
        Guard.Positive(step, "step");
        float Centred(float value) => (float)(step * (Math.Floor(value / step) + 0.5));
        bench.Refine((stimulus, _) =>
            stimulus.WithSamples(Array.ConvertAll(stimulus.Iq, z => new Complex32(Centred(z.Real), Centred(z.Imaginary)))));
    }

    [When($"the device counts the block{WithSettings}")]
    public void DeviceCounts(string settings) => bench.DeviceRuns(Count, Setting.ParseList(settings));

    [When("the device counts each outermost point as a block of its own")]
    public void DeviceCountsEach()
    {
        var counter = bench.Bind(Count);
        bench.Call((trial, device) =>
        {
            var points = Array.FindAll(trial.Stimulus.Iq, IsOutermost);
            Guard.That(points.Length > 0, "the stimulus has no outermost point");
            var answers = Array.ConvertAll(points, point => device.Run(counter.On(new IqStream([point]))));
            return answers[^1].With(new LonePoints(answers));
        });
    }

    [Then($"on each rail, P = {Number}, N = {Number} and C = {Number}")]
    public void Counts(int positive, int negative, int centre)
    {
        JudgeField("P", "P", positive);
        JudgeField("N", "N", negative);
        JudgeField("C", "C", centre);
    }

    [Then($"on each rail, the DC command is {Number} and the gain command is {Number}")]
    public void Commands(double dc, double gain)
    {
        JudgeField("DC command", "dc", dc);
        JudgeField("gain command", "gain", gain);
    }

    [Then($"{Bounds} of them add {Number} to the outer region on their own side, and nothing to the other three")]
    public void LonePointCounts(Limit limit, int count) => bench.Judge.Worst("points counted rightly", "points", limit, trial =>
    {
        var answers = trial.Answer.Fact<LonePoints>().Answers;
        var wrong = Array.FindAll(answers, answer => !Rails.Both.All(rail => CountsLonePoint(answer, rail, count)));
        string? detail = wrong.Length > 0 ? $"first wrong at {wrong[0].Call.Iq[0]}" : null;
        return Reading.Exact(answers.Length - wrong.Length, detail);
    });

    [Then($"on each rail, P − N is {Bounds} for every 256 symbols")]
    public void Imbalance(Limit limit)
    {
        foreach (var rail in Rails.Both)
        {
            bench.Judge.Pooled(
                () => new OuterCounts(rail),
                (counts, trial) => counts.Add(trial.Answer),
                counts => [new Figure($"P − N on {rail}", "per 256 symbols", limit, Reading.Of(counts.Difference * PointCount))]);
        }
    }

    private static bool IsOutermost(Complex32 point) => Rails.Both.Any(rail => Math.Abs(point.On(rail)) > OutermostFrom);

    private static bool CountsLonePoint(Answer answer, Rail rail, int count)
    {
        float value = answer.Call.Iq[0].On(rail);
        int duePositive = value > OutermostFrom ? count : 0;
        int dueNegative = value < -OutermostFrom ? count : 0;
        var counts = answer.Message[$"{rail}"];
        return counts["P"].Integer() == duePositive && counts["N"].Integer() == dueNegative;
    }

    private void JudgeField(string name, string field, double expected) => bench.Judge.WorstOfEach(trial =>
        from rail in Rails.Both
        let value = trial.Answer.Message[$"{rail}"][field].Number()
        select new Figure($"{name} on {rail}", "", Limit.Exactly(expected), Reading.Exact(value)));

    /// <summary>P and N of one rail, over all trials.</summary>
    private sealed class OuterCounts(Rail rail)
    {
        private double _positive;
        private double _negative;
        private double _symbols;

        /// <summary>P − N for one symbol. Each adds +1, −1 or 0, independently of the others.</summary>
        public Estimate Difference
        {
            get
            {
                double mean = (_positive - _negative) / _symbols;
                double variance = ((_positive + _negative) / _symbols) - (mean * mean);
                return new Estimate(mean, 2 * Math.Sqrt(variance / _symbols));
            }
        }

        public void Add(Answer answer)
        {
            int symbols = answer.Call.Input.Length;
            var counts = answer.Message[$"{rail}"];
            _positive += counts["P"].Integer(0, symbols);
            _negative += counts["N"].Integer(0, symbols);
            _symbols += symbols;
        }
    }

    private sealed record LonePoints(Answer[] Answers) : IFact
    {
        public static string WhenMissing => "no When step has had the device count each outermost point alone";
    }
}
