using TestBench.Drivers;
using TestBench.StepDefinitions.Specifications;

namespace TestBench.StepDefinitions.Running;

/// <summary>Runs scenarios one after another, on one thread.</summary>
internal sealed class ScenarioRunner
{
    private readonly SpecFlowHost _host = new();

    public ScenarioOutcome Run(RunContext run, DeviceUnderTest device, ScenarioSpecification scenario)
    {
        var bench = new Bench(run, device, scenario);
        var stop = Prepare(device, scenario) ?? _host.Execute(bench);

        // Half a scenario is no result.
        run.Cancellation.ThrowIfCancellationRequested();
        return bench.Finish(stop);
    }

    /// <summary>
    /// Readies the device, and returns what keeps the scenario from starting, if anything does. Undefined steps are found
    /// here, so that one is an error even in a scenario that this rig could not have tested.
    /// </summary>
    public static Exception? Prepare(DeviceUnderTest device, ScenarioSpecification scenario)
    {
        string[] problems =
        [
            .. from step in scenario.Steps
               let problem = StepVocabulary.Problem(step, scenario.Suite)
               where problem is not null
               select $"{scenario.File.Path}:{step.Line}: {problem}",
        ];
        if (problems.Length > 0)
        {
            return new InputException(string.Join('\n', problems));
        }

        try
        {
            device.BeginScenario();
            return null;
        }
        catch (BenchException e)
        {
            return e;
        }
    }
}
