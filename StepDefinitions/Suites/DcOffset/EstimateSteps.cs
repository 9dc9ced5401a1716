using TestBench.Engine.Systems.DcOffset;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.DcOffset;

/// <summary>The offset estimates of dc-offset, and what the compensator subtracts. Words are counted from 0.</summary>
[Binding]
[Scope(Tag = "dc-offset")]
internal sealed class EstimateSteps(Bench bench)
{
    private const int MostPlotted = 200;

    [When($"the device estimates the offset{WithSettings}")]
    public void DeviceEstimates(string settings) => bench.DeviceRuns("dc-offset/estimate", settings);

    [When("the device compensates the signal")]
    public void DeviceCompensates() => bench.DeviceRuns("dc-offset/compensate");

    [Then($"every estimate is {Bounds}")]
    public void Every(Limit limit) => MeasureWorst(limit, 0, int.MaxValue);

    [Then($"every estimate after word {Number} is {Bounds}")]
    public void EveryLater(int word, Limit limit) => MeasureWorst(limit, word + 1, int.MaxValue);

    [Then($"the estimate from word {Number} is {Bounds}")]
    public void One(int word, Limit limit) => MeasureWorst(limit, word, 1);

    [Then($@"the estimates are 0 up to word {Number}, and n words later {Number}·\(1 − \(1 − α\)\^n\), within {Number}")]
    public void StepResponse(int word, double step, double tolerance)
    {
        double alpha = bench.Trial.LastCall.Arguments.Real("alpha");
        float[] estimates = Estimates(bench.Trial);
        float[] theory = [.. estimates.Select((_, n) => (float)(step * (1 - Math.Pow(1 - alpha, Math.Max(0, n - word)))))];
        bench.MeasureAgreement(_ => new RealStream(theory), tolerance);
        Plot("Response to a step of the offset", Curve($"device, α = {alpha}", SeriesStyle.Markers, estimates),
            Curve("theory", SeriesStyle.Theory, theory));
    }

    [Then($"after the first {Number} words, the estimates differ from {Number} by an? (rms|mean) error of {Bounds}")]
    public void Error(int count, double offset, string kind, Limit limit)
    {
        // The smoother remembers about 1/α words.
        int batch = (int)Math.Min(int.MaxValue, 10 / bench.Trial.LastCall.Arguments.Real("alpha"));
        var mean = bench.Average(
            trial => [.. Estimates(trial).Skip(count).Select(estimate =>
                (float)Math.Pow(estimate - offset, kind == "rms" ? 2 : 1))],
            batch);
        bench.MeasureAverage($"{kind} error of the estimates", "", limit, kind == "rms" ? mean.Root() : mean);
        float[] estimates = Estimates(bench.Trial);
        Plot("Estimates in noise", Curve("device", SeriesStyle.Line, estimates),
            Curve("true offset", SeriesStyle.Theory, [.. estimates.Select(_ => (float)offset)]));
    }

    /// <summary>For a channel that adds an offset and nothing else.</summary>
    [Then($"just after word {Number}, the offset exceeds the estimate by {Bounds}")]
    public void Lag(int word, Limit limit)
    {
        float[] Offsets(Trial trial) => [.. Enumerable.Range(0, Estimates(trial).Length).Select(Schedule(trial).End)
            .TakeWhile(n => n < trial.Signal.Length).Select(n => trial.LastCall.Real[n] - trial.Noted<SentSignal>().Samples[n])];

        bench.MeasureWorst("lag of the estimate", "", limit, trial => Offsets(trial) is var offsets && word < offsets.Length
            ? (offsets[word] - Estimates(trial)[word], null)
            : throw new InputException($"the signal does not outlast word {word}"));
        Plot("Tracking a drifting offset", Curve("device", SeriesStyle.Line, Estimates(bench.Trial)),
            Curve("true offset", SeriesStyle.Theory, Offsets(bench.Trial)));
    }

    [Then($"it subtracts nothing before sample {Number}, then each of the reference's estimates for "
        + $"{Number} samples, within {Number}")]
    public void Subtracts(int first, int count, double tolerance)
    {
        var estimator = bench.Function("dc-offset/estimate");
        bench.MeasureAgreement(
            trial =>
            {
                float[] estimates = ((RealStream)bench.CallReference(estimator.With(trial.Signal))).Samples;
                return new RealStream([.. trial.LastCall.Real.Select((sample, n) =>
                    n < first ? sample : sample - estimates.ElementAtOrDefault((n - first) / Math.Max(1, count)))]);
            },
            tolerance);

        int[] shown = [.. Enumerable.Range(0, 1000).Select(i => (int)((long)i * bench.Trial.Signal.Length / 1000))];
        float[] input = bench.Trial.LastCall.Real, output = bench.Trial.OutputReal;
        bench.Record.Plot(new Plot("What the device subtracts", "Sample", "Input less output",
            [new("device", SeriesStyle.Line, [.. shown.Select(n => (float)n)], [.. shown.Select(n => input[n] - output[n])])]));
    }

    [Then("for comparison, the report shows the mean of all samples")]
    public void ComparePriorArt() =>
        bench.Record.Compare("mean of all samples, the prior art's estimate", bench.Trial.LastCall.Real.Average(), "");

    private static SyncSchedule Schedule(Trial trial) => SyncSchedule.From(trial.LastCall.Arguments);

    private static Series Curve(string name, SeriesStyle style, float[] values) =>
        new(name, style, [.. values.Take(MostPlotted).Select((_, word) => (float)word)], [.. values.Take(MostPlotted)]);

    private void Plot(string title, params Series[] series) =>
        bench.Record.Plot(new Plot(title, "Sync word", "Offset", series) { WholeX = true });

    private float[] Estimates(Trial trial)
    {
        bench.Record.RequireLength(
            trial.Output.Length, Limit.Exactly(Schedule(trial).WordsIn(trial.Signal.Length)), "estimate", trial);
        return trial.OutputReal;
    }

    private void MeasureWorst(Limit limit, int first, int count) => bench.MeasureWorst("estimate", "", limit, trial =>
    {
        float[] estimates = Estimates(trial);

        // A NaN margin sorts first, so an estimate that is no number is the worst.
        int worst = first < estimates.Length
            ? Enumerable.Range(first, Math.Min(count, estimates.Length - first))
                .OrderBy(word => limit.Margin(estimates[word])).First()
            : throw new InputException($"the signal ends before word {first}");
        return (estimates[worst], $"word {worst}");
    });
}
