using TestBench.Drivers.Routing;
using TestBench.Drivers.Transports;
using TestBench.Engine.Statistics;

namespace TestBench.Runner.Execution;

/// <summary>What the trials of one scenario run on, and where they are recorded. One thread uses it.</summary>
internal sealed record ScenarioScope(RunContext Run, DeviceUnderTest Equipment, ScenarioSpecification Scenario)
{
    public ScenarioRecorder Recorder { get; } = new(Run, Scenario);

    public IModem Modem { get; } = (Run.Variant ?? (modem => modem))(new Wired(Equipment, Run.Cancellation));

    public References References { get; } = new(Run.Catalog);

    /// <summary>Answers in the device's place, in a trial that is made for a comparison.</summary>
    public Func<FunctionCall, DataStream>? StandIn { get; init; }

    /// <summary>Lets time pass. A rehearsal only counts it.</summary>
    public Action<TimeSpan> Waiting { get; init; } = time => Deadline.Sleep(time, Run.Cancellation);

    public TrialLog? LatestTrial { get; private set; }

    /// <summary>A trial depends only on the seed, the scenario and its number, so any bench can make any of them.</summary>
    public Trial BeginTrial(int number)
    {
        Run.Cancellation.ThrowIfCancellationRequested();
        var trial = new Trial(number, new SeededRandom(Run.Seed, $"{Scenario.Id}/{number}"), References, Run.Cancellation);
        LatestTrial = trial.Log;
        return trial;
    }

    private sealed class Wired(DeviceUnderTest equipment, CancellationToken cancellation) : IModem
    {
        public DataStream Run(FunctionCall call) => equipment.Call(call, cancellation);
    }
}
