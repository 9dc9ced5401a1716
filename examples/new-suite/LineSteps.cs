using TechTalk.SpecFlow;
using TestBench.Engine.Systems.Nrzi;
using TestBench.Reports.Record;
using TestBench.Runner.Judging;
using TestBench.Runner.Steps;
using static TestBench.StepDefinitions.Shared.Blocks.Patterns;

namespace TestBench.StepDefinitions.Suites.Nrzi;

[Binding]
[Scope(Tag = "nrzi")]
internal sealed class LineSteps(Bench bench)
{
    [When("the device encodes them, inverting the line for each (0|1)")]
    public void Encode(int bit) => bench.DeviceRuns(NrziSystem.Encode, NrziSystem.Toggle.Is(bit));

    [Then($"every level has a magnitude of {Bounds}")]
    public void Magnitude(Limit limit) => bench.Judge.Worst("magnitude", "", limit, trial =>
    {
        var answer = trial.Answer.RequireDigitalRoute().RequireLength(trial.Stimulus.Signal.Length);
        double[] magnitudes = Array.ConvertAll(answer.Real, level => (double)Math.Abs(level));
        return Reading.WorstAmong(magnitudes, limit, worst => $"at bit {worst}");
    });
}
