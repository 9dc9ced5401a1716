using System.Runtime.CompilerServices;

namespace TestBench.StepDefinitions.Suites.DiscRecording;

internal static class SummedComparison
{
    /// <summary>Shows a count over all trials, beside a judgement that sums them too. Other comparisons show the first.</summary>
    public static void CompareTotal(this Bench bench, string name, string unit, Func<Trial, int> count)
    {
        ITally Begin() => new FoldingTally<StrongBox<int>>(
            new StrongBox<int>(0),
            (total, trial) => total.Value += count(trial),
            (total, conclusion) => conclusion.Recorder.Compare([new Comparison(name, total.Value, unit)]));
        bench.Plan.Add(new Observation(bench.Plan.Step, Begin) { Judges = false });
    }
}
