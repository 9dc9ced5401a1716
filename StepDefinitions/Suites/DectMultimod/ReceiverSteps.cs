using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.DectMultimod;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.DectMultimod.FrameFormat;

namespace TestBench.StepDefinitions.Suites.DectMultimod;

/// <summary>The reference's bursts for the device's receiver, and error rates of single parts of the frame.</summary>
[Binding]
[Scope(Tag = "dect-multimod")]
internal sealed class ReceiverSteps(Bench bench, FrameSteps frames, ErrorRates rates)
{
    [Given($"the reference transmits it{WithSettings}")]
    public void Send(string settings)
    {
        bench.ReferenceRuns("dect-multimod/tx", settings);
        bench.Do(trial => (trial.SignalPower, trial.BitsPerSymbol, trial.BitsPerSample) = (1, 2, 2.0 / SamplesPerSymbol));
    }

    [Given($"the later intervals are sent at {Number} times the amplitude of the first")]
    public void ScalePsk(double ratio) => bench.Do(trial =>
    {
        Complex32[] burst = [.. trial.SignalAs<IqStream>().Samples];
        Samples.Scale(burst.AsSpan(Instant(frames.Format.Intervals[0].Symbols - 1) + 1), ratio);
        trial.Signal = new IqStream(burst, SampleRateHz);
    });

    [When($"the device (receives|samples) it{WithSettings}")]
    public void Receive(string verb, string settings)
    {
        var (function, length) = verb == "receives" ? ("rx", frames.Format.BitCount) : ("rx-symbols", frames.Format.Symbols);
        bench.DeviceRuns($"dect-multimod/{function}", settings);

        // The receiver frames its own answer, so its length holds on any route.
        bench.Do(trial =>
        {
            bench.Record.RequireLength(trial.Output.Length, Limit.AtLeast(length), trial.Output.Element, trial);
            bench.Record.RequireLength(trial.Output.Length, Limit.AtMost(length), trial.Output.Element, trial);
        });
    }

    [Then($"the bit error rate of bits {Number} to {Number} is at most {ErrorRateSteps.Rate}")]
    public void PartErrorRate(int first, int last, string rate) => rates.Judge("bit", ErrorRateSteps.ParseRate(rate),
        trial => first <= last && last < trial.Data.Length
            ? ([.. BitErrors.Of(bench, trial, first).Positions.Where(bit => bit <= last)], last - first + 1)
            : throw new InputException($"bits {first} to {last} are not a part of the frame"));

    [Then("the report plots it against the theory of differentially detected QPSK")]
    public void PlotAgainstTheory() => ErrorRateSteps.PlotAgainst(bench, rates, "DQPSK", ErrorRateTheory.Dqpsk);

    [Then($"the mean modulus of symbols {Number} to {Number} is {Bounds}")]
    public void Modulus(int first, int last, Limit limit) =>
        bench.MeasureAverage($"mean modulus of symbols {first} to {last}", "", limit,
        bench.Average(trial => [.. trial.OutputIq.Take(first..(last + 1)).Select(sample => sample.Magnitude)], shortestBatch: 8));
}
