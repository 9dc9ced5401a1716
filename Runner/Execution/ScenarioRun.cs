using TestBench.Drivers.Routing;

namespace TestBench.Runner.Execution;

/// <summary>One scenario on one device: first its steps declare a plan on the bench, and then the plan is run.</summary>
internal sealed class ScenarioRun
{
    private readonly ScenarioScope _scope;
    private readonly PlanExecution _execution;

    public ScenarioRun(RunContext run, DeviceUnderTest device, ScenarioSpecification scenario)
    {
        _scope = new ScenarioScope(run, device, scenario);
        Bench = new Bench(_scope) { CatchUp = CatchUp };
        _execution = new PlanExecution(Bench.Plan, _scope);
    }

    public Bench Bench { get; }

    /// <summary>Runs what has been declared on the bench, and gives the verdict.</summary>
    /// <param name="declarationStop">What kept the steps from being declared, if anything did. Nothing is then run.</param>
    public ScenarioOutcome Complete(Stop? declarationStop)
    {
        var plan = Bench.Plan.Snapshot();
        var stop = _execution.HasHalted ? _execution.Stop : declarationStop ?? PlanCheck.Problem(plan, _scope.Scenario);
        if (stop is null)
        {
            PlanCheck.NoteIdleSteps(plan, _scope.Recorder.Circumstances);
            _execution.Finish();
            stop = _execution.Stop;
            if (stop is null && _scope.LatestTrial is { HasComparedAnswers: false })
            {
                PlanCheck.NoteUnjudgedImpairments(plan, _scope.Recorder.Circumstances);
            }
        }

        // Half a scenario is no result.
        _scope.Run.Cancellation.ThrowIfCancellationRequested();
        return _scope.Recorder.Finish(stop);
    }

    private Stop? CatchUp()
    {
        _execution.CatchUp();
        return _execution.HasHalted ? _execution.Stop : null;
    }
}
