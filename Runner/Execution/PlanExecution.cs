using System.Diagnostics;
using TestBench.Drivers;

namespace TestBench.Runner.Execution;

/// <summary>Makes the trials of one scenario, one after another, and then has each judgement conclude.</summary>
internal sealed class PlanExecution(PlanBuilder builder, ScenarioScope scope)
{
    private readonly List<Progress> _stages = [];
    private readonly List<Passage> _held = [];
    private bool _isReady;
    private int _trialsMade;
    private int _undoingsArranged;

    // The stages from here on are not run, since one before them failed on which they depend.
    private int _reach = int.MaxValue;

    /// <summary>Why the scenario has not run as it is written; null while it has.</summary>
    public Stop? Stop { get; private set; }

    /// <summary>True once no further step can be run.</summary>
    public bool HasHalted => _reach < int.MaxValue;

    /// <summary>Runs all that has been declared. Each trial is let go as soon as it has been judged.</summary>
    public void Finish() => Advance(holdsTrials: false);

    /// <summary>Runs what has been declared so far, and holds the trials for the steps to come.</summary>
    public void CatchUp() => Advance(holdsTrials: true);

    private void Advance(bool holdsTrials)
    {
        using var running = builder.Lock();
        var plan = builder.Snapshot();
        Progress[] added = [.. plan.Stages.Skip(_stages.Count).Select(stage => new Progress(stage))];
        Prepare(plan);
        _stages.AddRange(added);
        for (int index = 0; index < plan.TrialCount && IsWorthATrial(index, added); index++)
        {
            var passage = index < _held.Count ? _held[index] : BeginTrial();
            Continue(passage);
            if (holdsTrials && index == _held.Count)
            {
                _held.Add(passage);
            }
        }

        Array.ForEach(added, progress => Conclude(progress, plan));
    }

    private void Prepare(ScenarioPlan plan)
    {
        int step = Stop.BeforeAnyStep;
        try
        {
            if (Stop is null && _stages.Exists(progress => progress.Judges && progress.TrialsSeen < plan.TrialCount))
            {
                throw new InputException("an earlier step has judged fewer trials; state their number at the scenario's start");
            }

            if (!_isReady)
            {
                _isReady = true;
                scope.Equipment.BeginScenario();
                scope.Equipment.Workbench.BeginScenario(scope.Run.Cancellation);
            }

            for (; _undoingsArranged < plan.Undoings.Count; _undoingsArranged++)
            {
                step = plan.Undoings[_undoingsArranged].Step;
                plan.Undoings[_undoingsArranged].Arrange(scope);
            }
        }
        catch (Exception e) when (e is InputException or BenchException)
        {
            Stop = new Stop(step, e);
            _reach = 0;
        }
    }

    // What the rig cannot test does not end the trials, as long as some judgement has seen all of them.
    private bool IsWorthATrial(int trialsBefore, Progress[] stages)
    {
        if (Stop is null || trialsBefore == 0)
        {
            return _reach > 0;
        }

        return Stop.Verdict == Verdict.NotTested && stages.Any(stage => stage.Judges && stage.TrialsSeen == trialsBefore);
    }

    private Passage BeginTrial()
    {
        var trial = scope.BeginTrial(++_trialsMade);
        if (trial.Number == 1)
        {
            scope.Recorder.Keep(trial.Log);
        }

        return new Passage(trial);
    }

    private void Continue(Passage passage)
    {
        for (; passage.NextStage < Math.Min(_reach, _stages.Count); passage.NextStage++)
        {
            var progress = _stages[passage.NextStage];
            bool isOver = progress.IsConcluded && progress.Stage is Observation;
            if (isOver || !passage.Enters(progress.Stage))
            {
                continue;
            }

            var stop = Attempt(progress.Stage, () => Pass(passage, progress));
            if (stop is null)
            {
                progress.TrialsSeen++;
            }
            else if (!passage.Survives(progress.Stage, stop))
            {
                _reach = passage.NextStage;
                WarnOfStepsLeftOut(stop);
            }
        }
    }

    // One of them may be meant to put the device back.
    private void WarnOfStepsLeftOut(Stop stop)
    {
        bool WorksDevice(Progress progress) => progress.Stage is Move { Role: Role.Call or Role.Query or Role.Action };
        var leftOut = _stages.Skip(_reach + 1).FirstOrDefault(WorksDevice);
        bool wasWorked = _stages.Take(_reach).Any(WorksDevice) || stop.Cause is BenchException;
        if (leftOut is not null && wasWorked && _undoingsArranged == 0)
        {
            var circumstances = scope.Recorder.Circumstances;
            circumstances.Warn(
                $"{circumstances.PlaceOf(leftOut.Stage.Step)}: this step was not run, so the device may be as the earlier ones "
                + "left it, and RF may still be on");
        }
    }

    private void Pass(Passage passage, Progress progress)
    {
        if (progress.Stage is Move move)
        {
            passage.Trial = move.Apply(passage.Trial, scope);
            CheckSize(passage.Trial.StimulusIfAny?.Signal.Length ?? 0);
            return;
        }

        if (progress.Judges && !scope.Recorder.HasReachedDevice)
        {
            throw new InputException(Trial.NoCallYet);
        }

        progress.Tally!.Add(ScenarioPlan.AsJudged(passage.Trial));
    }

    private void CheckSize(int elements)
    {
        InputLimits.CheckElements(elements);
        if ((long)elements * builder.TrialCount > InputLimits.ElementsInScenario)
        {
            string most = $"more than a scenario may have ({InputLimits.ElementsInScenario})";
            throw new InputException($"{builder.TrialCount} trials of {elements} values are {most}");
        }
    }

    private void Conclude(Progress progress, ScenarioPlan plan)
    {
        progress.IsConcluded = true;
        bool isWhole = progress.TrialsSeen == plan.TrialCount;
        if (progress.TrialsSeen == 0 || (progress.Judges && !isWhole))
        {
            scope.Recorder.LeftUnfinished(progress.Stage.Step);
        }

        if (progress.Stage is Observation observation && progress.TrialsSeen > 0)
        {
            var conclusion = new Conclusion(observation, plan, scope, () => ++_trialsMade)
            {
                IsWhole = isWhole,
                MayGoOn = isWhole && (Stop is null || Stop.Verdict == Verdict.NotTested),
            };
            Attempt(observation, () => progress.Tally!.Conclude(conclusion));
        }
    }

    private Stop? Attempt(Stage stage, Action work)
    {
        long started = Stopwatch.GetTimestamp();
        try
        {
            work();
            return null;
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            var stop = new Stop(stage.Step, e is WrongLengthException wrong ? Explain(wrong, stage) : e);

            // The first cause stands, since what goes wrong after it mostly follows from it. Only "not tested" gives way.
            if (Stop is null || (Stop.Verdict == Verdict.NotTested && stop.Verdict != Verdict.NotTested))
            {
                Stop = stop;
            }

            return stop;
        }
        finally
        {
            scope.Recorder.Spent(stage.Step, Stopwatch.GetElapsedTime(started));
        }
    }

    private Exception Explain(WrongLengthException wrong, Stage stage)
    {
        // Over the air, the bench decides where a stream starts and ends.
        if (wrong.Expected.Min == wrong.Expected.Max && scope.Recorder.LatestRoute is { Digital: false } route)
        {
            return new NotTestedException(
                $"this scenario needs an answer of exact length, which the route {route.Description} does not preserve");
        }

        scope.Recorder.Measure(stage.Step, wrong.Figure, scope.LatestTrial);
        return wrong;
    }

    private sealed class Progress(Stage stage)
    {
        public Stage Stage => stage;

        public bool Judges => stage is Observation { Judges: true };

        public ITally? Tally { get; } = (stage as Observation)?.Begin();

        public int TrialsSeen { get; set; }

        public bool IsConcluded { get; set; }
    }
}
