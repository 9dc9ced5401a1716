namespace TestBench.StepDefinitions.Shared;

/// <summary>Counts of wrong bits, for channels in which a good device makes none, or only those that an event forces.</summary>
[Binding]
internal sealed class BitErrorSteps(Bench bench)
{
    /// <summary>A trellis that simply stops leaves its last decisions without the code's protection.</summary>
    [Given($"the last {Number} (bits|symbols) only flush the decoder, and are not judged")]
    public void Flush(int count, string unit) => bench.SetUp(new RunOut(Stretch.Of(count, unit)));

    /// <summary>For a receiver that takes time to lock, and may put out anything before and after the signal.</summary>
    [Given($"the answer may start at any time, and the first {Number} and last {Number} (bits|symbols) sent are not judged")]
    public void RunFreely(int first, int last, string unit) =>
        bench.SetUp(new FreeRunning(Stretch.Of(first, unit), Stretch.Of(last, unit)));

    [Then("it makes no bit error")]
    public void NoError() => ErrorCount(Limit.AtMost(0));

    [Then($"it makes {Bounds} bit errors?")]
    public void ErrorCount(Limit limit) => JudgeCount("bit errors", limit, skipped: default);

    [Then($"it makes no bit error after the first {Number} (bits|symbols)")]
    public void NoErrorAfter(int count, string unit) =>
        JudgeCount($"bit errors after the first {count} {unit}", Limit.AtMost(0), Stretch.Of(count, unit));

    private void JudgeCount(string name, Limit limit, Stretch skipped)
    {
        var comparison = BitComparison.For(bench, skipped);
        bench.Judge.Worst(name, "bits", limit, trial => comparison.ErrorsIn(trial).Count);
    }
}
