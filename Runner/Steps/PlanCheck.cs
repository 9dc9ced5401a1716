namespace TestBench.Runner.Steps;

/// <summary>Finds, before anything runs, what a scenario states but would never put to the device.</summary>
internal static class PlanCheck
{
    /// <summary>Null if the plan is sound.</summary>
    public static Stop? Problem(ScenarioPlan plan, ScenarioSpecification scenario)
    {
        if (LateStep(plan) is { } late)
        {
            var step = scenario.Steps[late];
            return new Stop(late, new InputException(
                $"'{step.Text}' (line {step.Line}) comes after the last call of the device, and so never reaches it"));
        }

        if (!plan.Stages.Any(stage => stage is Observation { Judges: true }))
        {
            return new Stop(Stop.BeforeAnyStep, new InputException(
                $"{scenario.Place}: the scenario checks nothing; it needs a Then step that judges the device's output"));
        }

        return null;
    }

    private static int? LateStep(ScenarioPlan plan)
    {
        Move[] moves = [.. plan.Stages.OfType<Move>()];
        int lastCall = Array.FindLastIndex(moves, move => move.Role is Role.Call or Role.Query);
        if (lastCall < 0)
        {
            return null;
        }

        var lateConditions = moves[lastCall..].Where(move => move.Role is Role.Stimulus or Role.Refinement or Role.Impairment)
            .Select(move => move.Step);
        var lateSettings = plan.SettingSteps.Where(step => step > moves[lastCall].Step);
        return lateConditions.Concat(lateSettings).Min(step => (int?)step);
    }
}
