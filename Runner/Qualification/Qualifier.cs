using System.Collections.Concurrent;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;

namespace TestBench.Runner.Qualification;

/// <summary>
/// Proves that a suite can fail: it runs the suite against faulty devices and notes which requirement catches each.
/// </summary>
/// <param name="full">Run every seeded fault against every requirement, not only those meant to catch it.</param>
internal sealed class Qualifier(
    FunctionCatalog catalog, StepVocabulary vocabulary, long seed, bool full, CancellationToken cancellation = default)
{
    public QualificationResult Run(string suite, IReadOnlyList<ScenarioSpecification> scenarios)
    {
        var system = catalog.System(suite);
        string[] requirements =
            [.. scenarios.SelectMany(scenario => scenario.Requirements).Distinct().Order(StringComparer.Ordinal)];

        // A scenario that fails on a good device would catch everything, so only those that pass take part. One that
        // lacks an outside program is no gap by itself.
        var baseline = InParallel(
            scenarios, (runner, scenario) => (Scenario: scenario, Result: RunOne(runner, scenario, fault: null)));
        var sound = baseline.Where(run => run.Result.Verdict == Verdict.Pass).ToList();
        ScenarioSpecification[] Testing(string requirement, DeviceFunction? function = null) =>
        [
            .. sound.Where(run => run.Scenario.Requirements.Contains(requirement)
                && (function is null || run.Result.Routes.Any(route => route.Function == function.Name)))
                    .Select(run => run.Scenario),
        ];

        // A generic fault goes into one function at a time; otherwise one function's failure would hide another's escape.
        Attempt[] attempts =
        [
            .. from fault in system.Faults
               from requirement in full ? requirements : fault.CaughtBy
               select new Attempt(fault.Name, fault.Name, requirement, Testing(requirement)),
            .. from fault in GenericFault.All
               from function in system.Functions
               from requirement in requirements
               select new Attempt(fault.Name, fault.NameIn(function), requirement, Testing(requirement, function)),
        ];
        var caught = InParallel(attempts, (runner, attempt) => Catches(runner, attempt) ? attempt : null).OfType<Attempt>()
            .ToList();

        string[] CaughtBy(string fault) =>
            [.. requirements.Where(id => caught.Any(attempt => attempt.Fault == fault && attempt.Requirement == id))];
        string[] neverFailed = [.. requirements.Except(caught.Select(attempt => attempt.Requirement))];
        return new QualificationResult(
            suite,
            requirements,
            [
                .. system.Faults.Select(
                    fault => new FaultResult(fault.Name, fault.Description, fault.CaughtBy, CaughtBy(fault.Name))),
                .. GenericFault.All.Select(fault => new FaultResult(fault.Name, fault.Description, [], CaughtBy(fault.Name))),
            ],
            neverFailed,
            [
                .. baseline.Where(run => run.Result.Verdict < Verdict.Pass)
                    .Select(run => $"'{run.Result.Title()}' does not pass without a fault: {Wording.Reason(run.Result)}"),
                .. system.Faults.Where(fault => fault.CaughtBy.Length == 0)
                .Select(fault => $"no requirement is meant to catch {fault.Name}"),
                .. system.Faults.SelectMany(
                    fault => fault.CaughtBy.Except(CaughtBy(fault.Name)).Select(id => $"{fault.Name} escapes {id}")),
                .. GenericFault.All.SelectMany(fault => system.Functions.Select(fault.NameIn))
                    .Except(caught.Select(attempt => attempt.Injected)).Select(fault => $"{fault} escapes every requirement"),
                .. neverFailed.Select(id => $"{id} failed for no fault"),
            ],
            [.. baseline.Select(run => run.Result)]);
    }

    // Only a fail counts: an error or an inconclusive result would not have told the user that the device is wrong.
    private bool Catches(ScenarioRunner runner, Attempt attempt) =>
        attempt.Scenarios.Any(scenario => RunOne(runner, scenario, attempt.Injected).Verdict == Verdict.Fail);

    private ScenarioRecord RunOne(ScenarioRunner runner, ScenarioSpecification scenario, string? fault)
    {
        var rig = fault is null ? Rig.Simulated(catalog) : Rig.Simulated(catalog).WithFault(fault);
        using var device = new DeviceUnderTest(rig);
        return runner.Run(new RunContext(rig, seed, cancellation), device, scenario).Record;
    }

    private TResult[] InParallel<TJob, TResult>(IReadOnlyList<TJob> jobs, Func<ScenarioRunner, TJob, TResult> work)
    {
        var results = new TResult[jobs.Count];
        var waiting = new ConcurrentQueue<int>(Enumerable.Range(0, jobs.Count));
        Workers.Run(Environment.ProcessorCount, _ =>
        {
            var runner = new ScenarioRunner(vocabulary);
            while (waiting.TryDequeue(out int index))
            {
                results[index] = work(runner, jobs[index]);
            }
        });
        cancellation.ThrowIfCancellationRequested();
        return results;
    }

    private sealed record Attempt(string Fault, string Injected, string Requirement, ScenarioSpecification[] Scenarios);
}
