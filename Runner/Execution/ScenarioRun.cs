using TestBench.Drivers;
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
        var workbench = _scope.Equipment.Workbench;
        Stop? stop = null;
        bool hasBrokenOff = true;
        IReadOnlyList<string> failures;
        try
        {
            stop = Run(declarationStop) ?? Confirm();
            hasBrokenOff = _execution.HasHalted;
        }
        finally
        {
            failures = workbench.EndScenario(hasBrokenOff);
        }

        foreach (string failure in failures)
        {
            _scope.Recorder.Circumstances.Warn(failure);
        }

        if (failures.Count > 0 && stop?.Verdict is null or Verdict.NotTested)
        {
            stop = new Stop(Stop.BeforeAnyStep, new BenchException(failures[0]));
        }

        // Half a scenario is no result.
        _scope.Run.Cancellation.ThrowIfCancellationRequested();
        if (workbench.Transcript.Take() is [_, ..] talk)
        {
            _scope.Recorder.Transcripts.Add("transcript.txt", talk.TrimEnd('\n'));
        }

        return _scope.Recorder.Finish(stop);
    }

    private Stop? Run(Stop? declarationStop)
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

        return stop;
    }

    private Stop? Confirm()
    {
        try
        {
            _scope.Equipment.Workbench.ConfirmScenario(_scope.Run.Cancellation);
            return null;
        }
        catch (BenchException e)
        {
            _scope.Recorder.DiscardMeasurements();
            return new Stop(Stop.BeforeAnyStep, e);
        }
    }

    private Stop? CatchUp()
    {
        // How the later steps will judge is not known yet.
        Bench.Plan.ComparesExactly = true;
        _execution.CatchUp();
        return _execution.HasHalted ? _execution.Stop : null;
    }
}
