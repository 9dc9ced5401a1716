namespace TestBench.Runner.Sweep;

/// <summary>The two stages of a plan that a sweep works with: its first error rate, and the first noise before that.</summary>
internal sealed record SweptPlan(ScenarioPlan Plan, NoiseStage Noise, Observation Judgement)
{
    public ErrorCounting Counting => Judgement.Errors!;

    public static SweptPlan? Of(ScenarioPlan plan)
    {
        var judgement = plan.Stages.OfType<Observation>().FirstOrDefault(stage => stage.Errors is not null);
        var noise = plan.Stages.TakeWhile(stage => !ReferenceEquals(stage, judgement)).OfType<NoiseStage>()
            .FirstOrDefault(stage => double.IsFinite(stage.Level.Db));
        return judgement is null || noise is null ? null : new SweptPlan(plan, noise, judgement);
    }

    public SweptPlan At(double levelDb)
    {
        var noise = Noise.At(levelDb);
        Stage[] stages = [.. Plan.Stages.Select(stage => ReferenceEquals(stage, Noise) ? noise : stage)];
        return new SweptPlan(Plan with { Stages = stages }, noise, Judgement);
    }

    /// <summary>Other judgements are left out: far from the specified level they would only fail.</summary>
    public TrialErrors ErrorsOfTrial(int number, ScenarioScope scope) => Counting.In(Plan.MakeTrial(number, Judgement, scope));
}
