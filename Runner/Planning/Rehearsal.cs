using System.Collections.Concurrent;
using System.Diagnostics;
using TestBench.Drivers;
using TestBench.Drivers.Routing;

namespace TestBench.Runner.Planning;

/// <summary>
/// Runs scenarios on a <see cref="DryRig"/>, with the reference in the device's place. That tells what the rig would refuse, and
/// how much a sound device would be sent, also where an error rate decides the number of trials.
/// </summary>
internal sealed class Rehearsal(RunContext context, StepVocabulary vocabulary, DryRig rig)
{
    private readonly ScenarioRunner _runner = new(vocabulary);

    /// <returns>In the order of the scenarios.</returns>
    public static Forecast[] Of(
        IReadOnlyList<ScenarioSpecification> scenarios, RunContext context, StepVocabulary vocabulary,
        IReadOnlyDictionary<string, LinkFacts> links)
    {
        var forecasts = new Forecast[scenarios.Count];
        var waiting = new ConcurrentQueue<int>(Enumerable.Range(0, scenarios.Count));
        var dryContext = context with { Operator = context.Operator is null ? null : (_, _) => throw new DryRunException() };
        Workers.Run(Math.Min(Environment.ProcessorCount, scenarios.Count), _ =>
        {
            using var rig = new DryRig(context.Rig, links);
            var rehearsal = new Rehearsal(dryContext, vocabulary, rig);
            while (waiting.TryDequeue(out int index))
            {
                forecasts[index] = rehearsal.Run(scenarios[index]);
            }
        });
        context.Cancellation.ThrowIfCancellationRequested();
        return forecasts;
    }

    private Forecast Run(ScenarioSpecification scenario)
    {
        // Such a step may work equipment of its own the moment it is called.
        if (scenario.Steps.Any(vocabulary.IsLabsOwn))
        {
            return new Forecast(scenario) { Untimed = ["the lab's own steps"], MayLeaveState = true };
        }

        var understudy = new Understudy(rig, context.Catalog);
        var dryContext = context with { Variant = _ => understudy };
        var run = new ScenarioRun(dryContext, rig.Device, scenario);
        var declarationStop = _runner.Declare(run.Bench);
        if (declarationStop is null && run.Bench.Plan.WorksEquipment)
        {
            return WalkThrough(run.Bench.Plan.Snapshot(), dryContext, scenario);
        }

        long started = Stopwatch.GetTimestamp();
        var record = run.Complete(declarationStop).Record;
        bool isForegone = record.Verdict is Verdict.NotTested or Verdict.Error && !understudy.WasAtALoss;
        return new Forecast(scenario)
        {
            Foregone = isForegone ? record.Verdict : null,
            Reason = isForegone ? record.Message : null,
            Calls = understudy.Calls,
            Bytes = understudy.Bytes,
            RouteSeconds = understudy.Seconds,
            BenchSeconds = Stopwatch.GetElapsedTime(started).TotalSeconds,
            Untimed = [.. understudy.Untimed],
            MayLeaveState = understudy.MayLeaveState,
        };
    }

    // Without the equipment's answers there is nothing to judge, but each step can still say what the rig lacks.
    private Forecast WalkThrough(ScenarioPlan plan, RunContext dryContext, ScenarioSpecification scenario)
    {
        var forecast = new Forecast(scenario) { MayLeaveState = true };
        if (PlanCheck.Problem(plan, scenario) is { } problem)
        {
            return forecast with { Foregone = problem.Verdict, Reason = problem.Describe(scenario) };
        }

        var waited = TimeSpan.Zero;
        var scope = new ScenarioScope(dryContext, rig.Device, scenario) { Waiting = time => waited += time };
        var trial = scope.BeginTrial(1);
        bool hasGaps = false;
        foreach (var move in plan.Stages.OfType<Move>())
        {
            try
            {
                trial = move.Apply(trial, scope);
            }
            catch (Exception e) when (e is NotTestedException || (!hasGaps && e is InputException or BenchException))
            {
                var stop = new Stop(move.Step, e);
                return forecast with { Foregone = stop.Verdict, Reason = stop.Describe(scenario) };
            }
            catch (Exception e) when (e is not OperationCanceledException)
            {
                hasGaps = true;
            }
        }

        return forecast with
        {
            BenchSeconds = waited.TotalSeconds * plan.TrialCount,
            Untimed = [vocabulary.NeedsOperator(scenario) ? "the operator" : "steps that work equipment"],
        };
    }

    /// <summary>Answers for the device, and adds up what the routes would have carried.</summary>
    private sealed class Understudy(DryRig rig, FunctionCatalog catalog) : IModem
    {
        private readonly References _references = new(catalog);

        public int Calls { get; private set; }

        public long Bytes { get; private set; }

        public double Seconds { get; private set; }

        public HashSet<string> Untimed { get; } = [];

        public bool MayLeaveState { get; private set; }

        /// <summary>The reference had no answer, so the scenario's end says nothing of the rig.</summary>
        public bool WasAtALoss { get; private set; }

        public DataStream Run(FunctionCall call)
        {
            rig.Admit(call);
            var output = Answer(call);
            var load = rig.LoadOf(call, output);
            Calls++;
            Bytes += load.Bytes;
            Seconds += load.Seconds;
            Untimed.UnionWith(load.Untimed);
            MayLeaveState |= load.MayLeaveState;
            return output;
        }

        private DataStream Answer(FunctionCall call)
        {
            try
            {
                return _references.Run(call);
            }
            catch (Exception e) when (e is InputException or NotTestedException)
            {
                WasAtALoss = true;
                MayLeaveState = true;
                Untimed.Add("calls that the reference cannot answer");
                throw new DryRunException();
            }
        }
    }
}
