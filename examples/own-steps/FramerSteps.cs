using TechTalk.SpecFlow;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using TestBench.StepDefinitions;

namespace MyLab;

[Binding]
public sealed class FramerSteps(ScenarioBench bench)
{
    [Given(@"(\d+) data bits of which (\d+) % are 1")]
    public void BiasedBits(int count, int percent) => bench.SetStimulus(random =>
        new BitStream([.. Enumerable.Range(0, count).Select(_ => (byte)(random.Next(100) < percent ? 1 : 0))]));

    // Exactly, since a device that sent no 1s at all would meet "at most".
    [Then(@"the longest run of 1s is (\d+) bits")]
    public void LongestRun(int count) => bench.Measure(
        "longest run of 1s", "bits", (_, output) => Bits.Format(((BitStream)output).Bits).Split('0').Max(run => run.Length),
        min: count, max: count);
}
