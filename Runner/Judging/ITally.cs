namespace TestBench.Runner.Judging;

/// <summary>Folds the trials of one run of a scenario as they come, so that none has to be kept.</summary>
internal interface ITally
{
    void Add(Trial trial);

    void Conclude(Conclusion conclusion);
}

/// <summary>What a tally may do once it has seen the scenario's trials.</summary>
/// <param name="trialNumbers">Hands out the numbers after those of the scenario's own trials.</param>
internal sealed class Conclusion(Observation stage, ScenarioPlan plan, ScenarioScope scope, Func<int> trialNumbers)
{
    /// <summary>False if the scenario stopped before the tally had seen all its trials. Only a failure then stands.</summary>
    public required bool IsWhole { get; init; }

    /// <summary>False if the device is not to be called again.</summary>
    public required bool MayGoOn { get; init; }

    public ScenarioRecorder Recorder => scope.Recorder;

    /// <param name="witness">The trial to keep as evidence, should the figure not pass.</param>
    public Measurement Measure(Figure figure, TrialLog? witness = null) =>
        scope.Recorder.Measure(stage.Step, figure, witness, onlyIfFailed: !IsWhole);

    /// <summary>One more trial, for a sequential test.</summary>
    public Trial FurtherTrial() => plan.MakeTrial(trialNumbers(), stage, scope);

    /// <summary>One more trial, for a comparison, with the reference in the device's place.</summary>
    public Trial TrialOfReference(Setting[] changes) =>
        plan.MakeTrial(trialNumbers(), stage, scope with { StandIn = call => scope.References.Run(call.With(changes)) });
}

/// <summary>What a judgement will have come to, for a plot that follows it.</summary>
internal sealed class Outcome<T>
    where T : class
{
    private T? _value;

    /// <summary>False if the judgement could not be made, as of an answer of the wrong length.</summary>
    public bool IsKnown => _value is not null;

    public T Value => _value ?? throw new InvalidOperationException("An outcome is known only once the trials are over.");

    public void Settle(T value) => _value = value;
}
