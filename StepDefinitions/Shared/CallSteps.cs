namespace TestBench.StepDefinitions.Shared;

/// <summary>Calling any device function by name, on the device or on the reference.</summary>
[Binding]
internal sealed class CallSteps(Bench bench)
{
    [Given("the settings? (.+=.+)")]
    public void Set(string settings)
    {
        foreach (var (name, value) in Settings.Parse(settings))
        {
            bench.Set(name, value);
        }
    }

    [Given($"the test is run {Number} times")]
    public void Repeat(int count) =>
        bench.TrialCount = count > 0 ? count : throw new InputException("a test must be run at least once");

    /// <summary>For limits that only samples can meet. Over an SDR or a generator the scenario is <c>not-tested</c>.</summary>
    [Given($"{FunctionName}{WithSettings} is reached by a digital route")]
    public void DigitalRoute(string function, string settings) => bench.RequireDigitalRoute(bench.Function(function, settings));

    [Given($"the reference runs {FunctionName}{WithSettings}")]
    [When($"the reference runs {FunctionName}{WithSettings}")]
    public void ReferenceRuns(string function, string settings) => bench.ReferenceRuns(function, settings);

    [When($"the device runs {FunctionName}{WithSettings}")]
    public void DeviceRuns(string function, string settings) => bench.DeviceRuns(function, settings);

    [When("its output becomes the stimulus")]
    public void FeedBack() => bench.Do(trial => trial.Signal = trial.Output);

    /// <summary>For a transmitter that is judged by what an ideal receiver makes of its signal.</summary>
    [When($"the reference turns its output back with {FunctionName}{WithSettings}")]
    public void ReferenceReceives(string function, string settings)
    {
        var receiver = bench.Function(function, settings);
        bench.Do(trial => trial.Output = bench.ReferenceReads(receiver.With(trial.Output)));
    }
}
