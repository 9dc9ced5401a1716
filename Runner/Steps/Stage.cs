namespace TestBench.Runner.Steps;

/// <summary>What a stage does, as its step has declared it.</summary>
internal enum Role
{
    /// <summary>Makes a new stimulus, in place of any earlier one.</summary>
    Stimulus,

    /// <summary>Makes the device's output the new stimulus.</summary>
    Feedback,

    /// <summary>Goes on building the stimulus, as by encoding it.</summary>
    Refinement,

    /// <summary>Does to the stimulus what a channel would.</summary>
    Impairment,

    /// <summary>Hands the stimulus to the device, and yields an answer.</summary>
    Call,

    /// <summary>Calls the device with an input of its own, and yields an answer.</summary>
    Query,

    /// <summary>Takes from the answer what is to be judged.</summary>
    Interpretation,

    /// <summary>Works equipment.</summary>
    Action,

    /// <summary>Has instruments measure the device, and leaves it as it was.</summary>
    Measurement,
}

/// <summary>A part of every trial. A step declares one or more.</summary>
/// <param name="Step">The index of that step in its scenario.</param>
internal abstract record Stage(int Step);

/// <summary>A stage that takes a trial further.</summary>
internal record Move(int Step, Role Role, Func<Trial, ScenarioScope, Trial> Apply) : Stage(Step)
{
    public bool BuildsStimulus => Role is Role.Stimulus or Role.Refinement or Role.Impairment;
}

/// <summary>An impairment whose level a sweep may vary.</summary>
internal sealed record NoiseStage(int Step, NoiseLevel Level, Func<Stimulus, NoiseLevel, Trial, Stimulus> Add)
    : Move(Step, Role.Impairment, (trial, _) => trial with { StimulusIfAny = Add(trial.Stimulus, Level, trial).With(Level) })
{
    public NoiseStage At(double levelDb) => new(Step, Level.At(levelDb), Add);
}

/// <summary>A stage that only looks at trials: a judgement, or something for the report.</summary>
/// <param name="Begin">Makes the empty tally with which one run of the scenario starts.</param>
internal sealed record Observation(int Step, Func<ITally> Begin) : Stage(Step)
{
    /// <summary>False for a plot or a comparison, which counts towards no verdict.</summary>
    public bool Judges { get; init; } = true;

    /// <summary>Set for an error rate, which a sweep can count at other levels of noise.</summary>
    public ErrorCounting? Errors { get; init; }
}

/// <summary>Something to undo on every way out of the scenario, wherever its step stands.</summary>
/// <param name="Arrange">Called before the first trial.</param>
internal sealed record Undoing(int Step, Action<ScenarioScope> Arrange);

/// <summary>A condition that holds only for the later steps that take it up, such as the level of a generator.</summary>
/// <param name="Use">What would take it up, for the message if nothing does.</param>
internal sealed record PendingCondition(int Step, object Fact, string Use);
