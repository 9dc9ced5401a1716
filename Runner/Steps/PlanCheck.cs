namespace TestBench.Runner.Steps;

/// <summary>Finds, before anything runs, what a scenario states but would never put to the device.</summary>
internal static class PlanCheck
{
    // A sample of 24 bits rounds such noise away.
    private const double FaintestNoiseDb = 150;

    /// <summary>What would make the result wrong; null if the plan is sound.</summary>
    public static Stop? Problem(ScenarioPlan plan, ScenarioSpecification scenario)
    {
        Stop Refuse(int step, string why) =>
            new(step, new InputException($"'{Wording.Start(scenario.Steps[step].Text)}' (line {scenario.Steps[step].Line}) {why}"));

        if (LateStep(plan) is { } late)
        {
            return Refuse(late, "comes after the last call of the device, and so never reaches it");
        }

        if (plan.PendingConditions is [var pending, ..])
        {
            return Refuse(pending.Step, $"never reaches the device, since no later step {pending.Use}");
        }

        foreach (var (unsent, successor) in Discarded(plan))
        {
            if (unsent.Find(move => move.Role == Role.Impairment) is { } impairment)
            {
                return Refuse(impairment.Step, successor is null
                    ? "never reaches the device, since no later step hands it the stimulus"
                    : $"never reaches the device, since line {scenario.Steps[successor.Step].Line} makes a new stimulus");
            }
        }

        if (!plan.Stages.Any(stage => stage is Observation { Judges: true }))
        {
            return new Stop(Stop.BeforeAnyStep, new InputException(
                $"{scenario.Place}: the scenario checks nothing; it needs a Then step that judges the device's output"));
        }

        return null;
    }

    /// <summary>Notes the settings and stimuli that have no effect, which leaves the result right.</summary>
    public static void NoteIdleSteps(ScenarioPlan plan, Circumstances circumstances)
    {
        // A step that does more than set a parameter may set some that this scenario has no use for.
        var busySteps = plan.Stages.Select(stage => stage.Step).Concat(plan.SetUpSteps);
        var settingSteps = plan.Settings.GroupBy(use => use.Step).ExceptBy(busySteps, step => step.Key);
        foreach (var step in settingSteps)
        {
            if (step.All(use => !use.IsBound))
            {
                circumstances.NotApplied(step.Key, "has no effect, since no function that is called after it takes that value");
                continue;
            }

            foreach (var use in step.Where(use => !use.IsBound))
            {
                string warning = $"{use.Setting} has no effect, since no function that is called after it takes that value";
                circumstances.NotApplied(use.Setting, $"{circumstances.PlaceOf(step.Key)}: {warning}");
            }
        }

        // Where another stimulus follows, it may take over the data. That shows only in the trial.
        foreach (var move in Discarded(plan).Where(loss => loss.Successor is null).SelectMany(loss => loss.Unsent))
        {
            circumstances.NotApplied(move.Step, "has no effect, since no later step hands the stimulus to the device");
        }

        var ratios = plan.Stages.OfType<NoiseStage>().Where(noise => noise.Level.Axis != NoiseAxis.InverseVariance);
        foreach (var noise in ratios.Where(noise => noise.Level.Db > FaintestNoiseDb))
        {
            circumstances.NotApplied(noise.Step, "has no effect, since so faint a noise changes no sample");
        }
    }

    /// <summary>Notes the impairments of each call whose answer no step looks at.</summary>
    public static void NoteUnjudgedImpairments(ScenarioPlan plan, Circumstances circumstances)
    {
        // Backwards, since it is the later steps that decide.
        bool isLookedAt = false;
        bool isJudged = false;
        foreach (var stage in plan.Stages.Reverse())
        {
            switch (stage)
            {
                case Observation { Judges: true } or Move { Role: Role.Feedback }:
                    isLookedAt = true;
                    break;
                case Move { Role: Role.Call }:
                    // A stimulus stays for the next call, which may be the one that is judged.
                    isJudged |= isLookedAt;
                    isLookedAt = false;
                    break;
                case Move { Role: Role.Stimulus }:
                    isJudged = false;
                    break;
                case Move { Role: Role.Impairment } when !isJudged:
                    circumstances.NotApplied(stage.Step, "is not tested, since no step judges the device's answer to it");
                    break;
            }
        }
    }

    private static int? LateStep(ScenarioPlan plan)
    {
        Move[] moves = [.. plan.Stages.OfType<Move>()];
        int lastCall = Array.FindLastIndex(moves, move => move.Role is Role.Call or Role.Query);
        if (lastCall < 0)
        {
            return null;
        }

        var lateConditions = moves[lastCall..].Where(move => move.BuildsStimulus).Select(move => move.Step);
        var statingSteps = plan.Settings.Select(use => use.Step).Concat(plan.ConditionSteps);
        var lateSettings = statingSteps.Where(step => step > moves[lastCall].Step);
        return lateConditions.Concat(lateSettings).Min(step => (int?)step);
    }

    // The runs of stages that built a stimulus which no call was given. A plan without any call has a graver problem.
    private static IEnumerable<Loss> Discarded(ScenarioPlan plan)
    {
        List<Move> unsent = [];
        foreach (var move in plan.Stages.OfType<Move>())
        {
            if ((move.Role is Role.Stimulus or Role.Feedback) && unsent.Count > 0)
            {
                yield return new Loss(unsent, move);
            }

            unsent = move.Role is Role.Stimulus or Role.Feedback or Role.Call ? [] : unsent;
            if (move.BuildsStimulus)
            {
                unsent.Add(move);
            }
        }

        if (unsent.Count > 0 && plan.Stages.Any(stage => stage is Move { Role: Role.Query or Role.Action }))
        {
            yield return new Loss(unsent, Successor: null);
        }
    }

    /// <param name="Successor">The stage that made a new stimulus in its place, if one did.</param>
    private sealed record Loss(List<Move> Unsent, Move? Successor);
}
