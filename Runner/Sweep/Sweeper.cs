using TestBench.Drivers;
using TestBench.Drivers.Routing;
using TestBench.Engine.Statistics;

namespace TestBench.Runner.Sweep;

/// <summary>Measures points of error-rate curves on one rig: on every core if the device is simulated.</summary>
internal sealed class Sweeper : IDisposable
{
    private readonly RunContext _context;
    private readonly ScenarioRunner _runner;
    private readonly DeviceUnderTest[] _devices;

    public Sweeper(RunContext context, StepVocabulary vocabulary, int? threads = null)
    {
        _context = context;
        _runner = new ScenarioRunner(vocabulary);
        int count = context.Rig.RunsInProcess ? threads ?? Environment.ProcessorCount : 1;
        _devices = [.. Enumerable.Range(0, count).Select(_ => new DeviceUnderTest(context.Rig))];
    }

    /// <summary>The curves among some scenarios. Nothing is run on the device.</summary>
    public List<SweepCurve> CurvesOf(IEnumerable<ScenarioSpecification> scenarios)
    {
        var curves = scenarios.Select(scenario => SweepCurve.Of(scenario, PlanOf(new(_context, _devices[0], scenario))));
        return SweepCurve.Distinct(curves.OfType<SweepCurve>());
    }

    /// <param name="enough">Sees the count after each trial, from any thread, and says when to stop.</param>
    public SweepPoint Measure(SweepCurve curve, double levelDb, Func<ErrorRateTest, bool> enough)
    {
        // Each thread has a plan of its own, so that the steps share nothing.
        var scopes = Array.ConvertAll(_devices, device => new ScenarioScope(_context, device, curve.Scenario));
        var plans = Array.ConvertAll(scopes, scope => SweptPlan.Of(PlanOf(scope))!.At(levelDb));
        var point = new SweepPoint(plans[0].Counting, enough);
        try
        {
            Workers.Run(_devices.Length, worker =>
            {
                _devices[worker].BeginScenario();
                point.Count(number => plans[worker].ErrorsOfTrial(number, scopes[worker]));
            });
        }
        catch (Exception e)
        {
            throw Explain(new Stop(Stop.BeforeAnyStep, e), curve, levelDb);
        }

        _context.Cancellation.ThrowIfCancellationRequested();
        return point;
    }

    /// <summary>Leaves the equipment safe, and returns what could not be.</summary>
    public IReadOnlyList<string> Close() => [.. _devices.SelectMany(device => device.Close())];

    public void Dispose() => Array.ForEach(_devices, device => device.Dispose());

    private static Exception Explain(Stop stop, SweepCurve curve, double levelDb)
    {
        string cause = $"{curve.Name} at {levelDb} dB: {stop.Describe(curve.Scenario)}";
        return stop.Verdict switch
        {
            Verdict.NotTested => new NotTestedException(cause),
            Verdict.Fail => new WrongAnswerException(cause),
            _ => new BenchException(cause),
        };
    }

    private ScenarioPlan PlanOf(ScenarioScope scope)
    {
        var bench = new Bench(scope);
        var stop = _runner.Declare(bench);
        var plan = bench.Plan.Snapshot();
        stop ??= PlanCheck.Problem(plan, scope.Scenario);
        if (stop is not null)
        {
            throw new InputException(stop.Describe(scope.Scenario));
        }

        return plan;
    }
}
