using TestBench.Drivers.Routing;

namespace TestBench.Runner.Execution;

/// <summary>Runs scenarios one after another, on one thread, with the steps of a vocabulary.</summary>
internal sealed class ScenarioRunner(StepVocabulary vocabulary)
{
    private readonly SpecFlowHost _host = new(vocabulary);

    public ScenarioOutcome Run(RunContext context, DeviceUnderTest device, ScenarioSpecification scenario)
    {
        var run = new ScenarioRun(context, device, scenario);
        return run.Complete(Declare(run.Bench));
    }

    /// <summary>Has the step definitions declare the scenario on the bench. Returns what stopped them, if anything did.</summary>
    public Stop? Declare(Bench bench) => UndefinedSteps(bench.Scenario) ?? _host.Declare(bench);

    /// <summary>All undefined steps at once, where SpecFlow would tell of the first alone.</summary>
    private Stop? UndefinedSteps(ScenarioSpecification scenario)
    {
        string[] problems =
        [
            .. from step in scenario.Steps
               let problem = vocabulary.Problem(step, scenario.Suite)
               where problem is not null
               select $"{scenario.File.Path}:{step.Line}: {problem}",
        ];
        return problems.Length == 0 ? null : new Stop(Stop.BeforeAnyStep, new InputException(string.Join('\n', problems)));
    }
}
