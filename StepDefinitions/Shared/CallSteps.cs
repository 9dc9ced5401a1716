namespace TestBench.StepDefinitions.Shared;

/// <summary>Calling any device function by name, on the device or on the reference.</summary>
[Binding]
internal sealed class CallSteps(Bench bench)
{
    [Given("the settings? (.+=.+)")]
    public void Set(string settings) => bench.Set(Setting.ParseList(settings));

    [Given($"the test is run {Number} times")]
    public void Repeat(int count)
    {
        Guard.That(count > 0, "a test must be run at least once");
        bench.Plan.RequireTrials(count);
    }

    /// <summary>For limits that only samples can meet. Over an SDR or a generator the scenario is <c>not-tested</c>.</summary>
    [Given($"{FunctionName}{WithSettings} is reached by a digital route")]
    public void DigitalRoute(string function, string settings) => bench.RequireDigitalRoute(bench.Bind(function, settings));

    [Given($"the reference runs {FunctionName}{WithSettings}")]
    [When($"the reference runs {FunctionName}{WithSettings}")]
    public void ReferenceRuns(string function, string settings) => bench.ReferenceRuns(bench.Bind(function, settings));

    [When($"the device runs {FunctionName}{WithSettings}")]
    public void DeviceRuns(string function, string settings) => bench.DeviceRuns(bench.Bind(function, settings));

    [When("its output becomes the stimulus")]
    public void FeedBack() => bench.FeedBack();

    /// <summary>For a transmitter that is judged by what an ideal receiver makes of its signal.</summary>
    [When($"the reference turns its output back with {FunctionName}{WithSettings}")]
    public void ReferenceReceives(string function, string settings)
    {
        var receiver = bench.Bind(function, settings);
        bench.Interpret((answer, trial) => answer.WithOutput(trial.ReferenceReads(receiver.On(answer.Output))));
    }
}
