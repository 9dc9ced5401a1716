using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.StepDefinitions.Shared;

/// <summary>A whole answer against the reference's, with the freedoms that its contract allows.</summary>
[Binding]
internal sealed class ContractSteps(Bench bench)
{
    [Then("the output equals the reference's, but for the freedoms of its contract")]
    public void Equal() => Match(tolerance: 0);

    /// <summary>For numbers in a message, and for samples in their own units.</summary>
    [Then($"the output matches the reference's within {Number}, but for the freedoms of its contract")]
    public void Match(double tolerance) => bench.Judge.ValueByValue(trial =>
    {
        var expected = Expected(trial);
        var answer = trial.Answer;
        if (expected.Kind.IsSamples())
        {
            var largest = Reading.Exact(ErrorVectors.Largest(WaveformErrors.Powers(answer, expected)));
            return [new Figure("largest sample error", "", Limit.AtMost(tolerance), largest)];
        }

        var aligned = expected is MessageStream
            ? ContractAlignment.InOrder(answer, expected, tolerance)
            : ContractAlignment.InTime(answer, expected);
        return [StreamDifferences.Agreement(answer.WithOutput(aligned), () => expected, tolerance)];
    });

    [Then($"the waveform differs from the reference's by at most {Number} % rms and {Number} % peak")]
    public void Waveform(double rms, double peak) =>
        bench.Judge.WorstOfEach(trial => WaveformErrors.RmsAndPeak(trial.Answer, Expected(trial), rms, peak));

    /// <summary>0 dB is a power of 1.</summary>
    [Then($"the mean power of the output is {Bounds} dB")]
    public void MeanPower(Limit limit) => bench.Judge.Worst("mean power", "dB", limit, trial =>
        Reading.Exact(Decibels.FromAmplitude(SamplesOf(trial).Rms())));

    [Then($"the peak magnitude of the output is {Bounds}")]
    public void Peak(Limit limit) => bench.Judge.Worst("peak magnitude", "", limit, trial =>
        Reading.Exact(ErrorVectors.Largest(Samples.Powers(SamplesOf(trial).AsComplex()))) with { Possible = Limit.AtLeast(0) });

    private static DataStream Expected(Trial trial)
    {
        var expected = trial.Reference(trial.Answer.Call);
        Guard.That(expected.Length > 0, "the expected output is empty, so a dead device would pass");
        Guard.That(expected.Kind == trial.Answer.Output.Kind, "an earlier step has put something else in the answer's place");
        return expected;
    }

    private static DataStream SamplesOf(Trial trial)
    {
        var output = trial.Answer.RequireDigitalRoute().Output;
        Guard.That(output.Kind.IsSamples(), $"this step cannot judge the device's output, which is {output.Kind.Describe()}");
        Require.Length(output.Length, Limit.AtLeast(1), "sample");
        return output;
    }
}
