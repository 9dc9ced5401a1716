using TestBench.Engine.Systems.DcOffset;
using static TestBench.Engine.Systems.DcOffset.DcOffsetSystem;

namespace TestBench.StepDefinitions.Suites.DcOffset;

/// <summary>The offset estimates of dc-offset, and what the compensator subtracts. Words are counted from 0.</summary>
[Binding]
[Scope(Tag = "dc-offset")]
internal sealed class EstimateSteps(Bench bench)
{
    private const int MostWordsPlotted = 200;
    private const int SamplesPlotted = 1000;

    [When($"the device estimates the offset{WithSettings}")]
    public void DeviceEstimates(string settings) => bench.DeviceRuns(Estimate, Setting.ParseList(settings));

    [When("the device compensates the signal")]
    public void DeviceCompensates() => bench.DeviceRuns(Compensate);

    [Then($"every estimate is {Bounds}")]
    public void Every(Limit limit) => JudgeEstimates(limit, firstWord: 0);

    [Then($"every estimate after word {Number} is {Bounds}")]
    public void EveryLater(int word, Limit limit) => JudgeEstimates(limit, word + 1);

    [Then($"the estimate from word {Number} is {Bounds}")]
    public void One(int word, Limit limit) => JudgeEstimates(limit, word, mostWords: 1);

    [Then($@"the estimates are 0 up to word {Number}, and n words later {Number}·\(1 − \(1 − α\)\^n\), within {Number}")]
    public void StepResponse(int word, double step, double tolerance)
    {
        float[] Theory(Answer answer)
        {
            double alpha = answer.Call.Get(Alpha);
            var wordsSinceStep = Estimates(answer).Select((_, n) => Math.Max(0, n - word));
            return [.. wordsSinceStep.Select(n => (float)(step * (1 - Math.Pow(1 - alpha, n))))];
        }

        bench.Judge.Agreement(trial => new RealStream(Theory(trial.Answer)), tolerance);
        bench.Report.Plot(trial => PlotOverWords(
            "Response to a step of the offset",
            Curve($"device, α = {trial.Answer.Call.Get(Alpha)}", SeriesStyle.Markers, Estimates(trial.Answer)),
            Curve("theory", SeriesStyle.Theory, Theory(trial.Answer))));
    }

    [Then($"after the first {Number} words, the estimates differ from {Number} by an? (rms|mean) error of {Bounds}")]
    public void Error(int count, double offset, string kind, Limit limit)
    {
        bool isRms = kind == "rms";
        float ValueOf(float estimate) => (float)(isRms ? Math.Pow(estimate - offset, 2) : estimate - offset);

        bench.Judge.Pooled(
            () => new SmoothedValues(bench.Judge),
            (pool, trial) => pool.Add([.. Estimates(trial.Answer).Skip(count).Select(ValueOf)], trial.Answer.Call.Get(Alpha)),
            pool => [new Figure($"{kind} error of the estimates", "", limit, Reading.Of(isRms ? pool.Mean.Root() : pool.Mean))]);
        PlotBesideOffset("Estimates in noise", answer => Array.ConvertAll(Estimates(answer), _ => (float)offset));
    }

    /// <summary>For a channel that adds an offset and nothing else.</summary>
    [Then($"just after word {Number}, the offset exceeds the estimate by {Bounds}")]
    public void Lag(int word, Limit limit)
    {
        bench.Judge.Worst("lag of the estimate", "", limit, trial =>
        {
            float[] estimates = Estimates(trial.Answer);
            float[] offsets = OffsetsAfterWords(trial.Answer);
            Guard.That(word < offsets.Length, $"the signal does not outlast word {word}");
            return Reading.Exact(offsets[word] - estimates[word]);
        });
        PlotBesideOffset("Tracking a drifting offset", OffsetsAfterWords);
    }

    [Then($"it subtracts nothing before sample {Number}, then each of the reference's estimates for "
        + $"{Number} samples, within {Number}")]
    public void Subtracts(int first, int count, double tolerance)
    {
        var estimator = bench.Bind(Estimate);
        RealStream Compensated(Trial trial)
        {
            float[] estimates = ((RealStream)trial.Reference(estimator.On(trial.Stimulus.Signal))).Samples;
            float SubtractedAt(int n) => n < first ? 0 : estimates.ElementAtOrDefault((n - first) / Math.Max(1, count));
            return new RealStream([.. trial.Stimulus.Real.Select((sample, n) => sample - SubtractedAt(n))]);
        }

        bench.Judge.Agreement(Compensated, tolerance);
        bench.Report.Plot(trial => PlotOfDifference(trial.Stimulus.Real, trial.Answer.Real));
    }

    [Then("for comparison, the report shows the mean of all samples")]
    public void ComparePriorArt() =>
        bench.Report.Compare("mean of all samples, the prior art's estimate", "", trial => trial.Stimulus.Real.Average());

    private static SyncSchedule Schedule(Answer answer) => ScheduleOf(answer.Call.Arguments);

    private static float[] Estimates(Answer answer)
    {
        Require.Length(answer.Output.Length, Schedule(answer).WordsIn(answer.Call.Input.Length), "estimate");
        return answer.Real;
    }

    // What the channel has added to the first sample after each sync word.
    private static float[] OffsetsAfterWords(Answer answer)
    {
        var schedule = Schedule(answer);
        float[] received = answer.Stimulus.Real;
        float[] sent = answer.Fact<SentSignal>().Samples;
        var ends = Enumerable.Range(0, schedule.WordsIn(received.Length)).Select(schedule.End);
        return [.. ends.TakeWhile(n => n < received.Length).Select(n => received[n] - sent[n])];
    }

    private static Series Curve(string name, SeriesStyle style, float[] values)
    {
        float[] shown = [.. values.Take(MostWordsPlotted)];
        return new Series(name, style, [.. shown.Select((_, word) => (float)word)], shown);
    }

    private static Plot PlotOverWords(string title, params Series[] series) =>
        new(title, "Sync word", "Offset", series) { WholeX = true };

    private static Plot PlotOfDifference(float[] input, float[] output)
    {
        int SampleOf(int point) => (int)((long)point * input.Length / SamplesPlotted);
        int[] shown = [.. Enumerable.Range(0, SamplesPlotted).Select(SampleOf)];
        float[] differences = Array.ConvertAll(shown, n => input[n] - output[n]);
        var series = new Series("device", SeriesStyle.Line, Array.ConvertAll(shown, n => (float)n), differences);
        return new Plot("What the device subtracts", "Sample", "Input less output", [series]);
    }

    private void PlotBesideOffset(string title, Func<Answer, float[]> offsetsOf) => bench.Report.Plot(trial => PlotOverWords(
        title,
        Curve("device", SeriesStyle.Line, Estimates(trial.Answer)),
        Curve("true offset", SeriesStyle.Theory, offsetsOf(trial.Answer))));

    private void JudgeEstimates(Limit limit, int firstWord, int mostWords = int.MaxValue) =>
        bench.Judge.Worst("estimate", "", limit, trial =>
        {
            float[] estimates = Estimates(trial.Answer);
            Guard.That(firstWord < estimates.Length, $"the signal ends before word {firstWord}");
            double[] judged = [.. estimates.Skip(firstWord).Take(mostWords)];
            return Reading.WorstAmong(judged, limit, worst => $"word {firstWord + worst}");
        });
}
