namespace TestBench.Runner.Steps;

/// <summary>All that a scenario's steps have declared. Nothing has run yet.</summary>
/// <param name="TrialCount">How many trials the scenario asks for. An error rate may add more.</param>
internal sealed record ScenarioPlan(IReadOnlyList<Stage> Stages, int TrialCount)
{
    public IReadOnlyList<SettingUse> Settings { get; init; } = [];

    /// <summary>The steps that state a fact for the whole scenario, by their index.</summary>
    public IReadOnlyList<int> SetUpSteps { get; init; } = [];

    /// <summary>Those of them whose fact a later call must hand to the device.</summary>
    public IReadOnlyList<int> ConditionSteps { get; init; } = [];

    public IReadOnlyList<Undoing> Undoings { get; init; } = [];

    /// <summary>The conditions that no step has taken up.</summary>
    public IReadOnlyList<PendingCondition> PendingConditions { get; init; } = [];

    /// <summary>The theory with which the scenario compares its error rate, if it does.</summary>
    public ErrorRateCurve? Theory { get; init; }

    /// <summary>Makes a trial with the stages before <paramref name="end"/>, and has nothing look at it on the way.</summary>
    public Trial MakeTrial(int number, Stage end, ScenarioScope scope)
    {
        var trial = scope.BeginTrial(number);
        foreach (var move in Stages.TakeWhile(stage => !ReferenceEquals(stage, end)).OfType<Move>())
        {
            trial = move.Apply(trial, scope);
        }

        return AsJudged(trial);
    }

    /// <summary>A judgement sees the stimulus that the answer belongs to, whatever has been prepared since.</summary>
    public static Trial AsJudged(Trial trial) => trial.HasAnswer ? trial with { StimulusIfAny = trial.Answer.Stimulus } : trial;
}

/// <summary>A setting that a step has made.</summary>
/// <param name="IsBound">Some function has been given it.</param>
internal sealed record SettingUse(int Step, Setting Setting, bool IsBound = false);

/// <summary>A bit error rate in theory.</summary>
/// <param name="Name">Such as "uncoded QPSK".</param>
/// <param name="AtEbN0Db">The rate at an Eb/N0 in dB.</param>
internal sealed record ErrorRateCurve(string Name, Func<double, double> AtEbN0Db);
