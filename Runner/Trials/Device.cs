namespace TestBench.Runner.Trials;

/// <summary>The device under test, as a call step has it during one trial. No other role is given one.</summary>
internal sealed class Device(ScenarioScope scope, Trial trial)
{
    public Answer Run(FunctionCall call)
    {
        trial.Cancellation.ThrowIfCancellationRequested();
        var route = scope.Equipment.RouteFor(call.Function, call.Arguments);
        scope.Recorder.Called(call, route);
        var output = scope.StandIn?.Invoke(call) ?? scope.Equipment.Call(call, trial.Cancellation);
        trial.Log.Add(call, output);
        return new Answer(call, route, trial.StimulusIfAny, output);
    }
}
