namespace TestBench.Runner.Qualification;

/// <summary>
/// Proves that a suite can fail: it runs the suite against faulty devices and notes which requirement catches each.
/// </summary>
/// <param name="context">Its rig has the sound device: the simulated one, or the reference of a lab's own suite.</param>
/// <param name="full">Run every seeded fault against every requirement, not only those meant to catch it.</param>
internal sealed class Qualifier(RunContext context, StepVocabulary vocabulary, bool full)
{
    private readonly ProvingGround _ground = new(context, vocabulary);

    /// <summary>Leaves out the seeded and generic faults, which is quicker while scenarios are being written.</summary>
    public bool ChecksOnlyContracts { get; init; }

    public QualificationResult Run(string suite, IReadOnlyList<ScenarioSpecification> scenarios)
    {
        var system = context.Catalog.System(suite);
        string[] requirements =
            [.. scenarios.SelectMany(scenario => scenario.Requirements).Distinct().Order(StringComparer.Ordinal)];

        // A scenario that fails on a good device would catch everything, so only those that pass take part. One that
        // lacks an outside program is no gap by itself.
        var cases = ContractCheck.CasesOf(system);
        var baseline = _ground.ForEach(scenarios, (lane, scenario) => lane.Run(new WatchedRun(scenario, cases)));
        var sound = Array.FindAll(baseline, run => run.Record.Verdict == Verdict.Pass);

        var attempts = ChecksOnlyContracts ? [] : Attempts(system, requirements, sound);
        bool[] areCaught = _ground.ForEach(attempts, Catches);
        Attempt[] caught = [.. attempts.Where((_, index) => areCaught[index])];
        var contracts = new ContractCheck(system, cases, sound, _ground, full).Run();

        string[] CaughtBy(string fault) =>
            [.. requirements.Where(id => caught.Any(attempt => attempt.Fault == fault && attempt.Requirement == id))];
        FaultResult ResultOf(string name, string description, string[] meantFor) =>
            new(name, description, meantFor, CaughtBy(name));

        FaultResult[] seeded = [.. system.Faults.Select(fault => ResultOf(fault.Name, fault.Description, fault.CaughtBy))];
        FaultResult[] generic = [.. GenericFault.All.Select(fault => ResultOf(fault.Name, fault.Description, []))];
        string[] neverFailed = [.. requirements.Except(caught.Select(attempt => attempt.Requirement))];
        var escapedGeneric = GenericFault.All.SelectMany(fault => system.Functions.Select(fault.NameIn))
            .Except(caught.Select(attempt => attempt.Injected));
        string[] gapsOfFaults =
        [
            .. seeded.Where(fault => fault.MeantFor.Count == 0).Select(fault => $"no requirement is meant to catch {fault.Name}"),
            .. seeded.SelectMany(fault => fault.MeantFor.Except(fault.CaughtBy), (fault, id) => $"{fault.Name} escapes {id}"),
            .. escapedGeneric.Select(fault => $"{fault} escapes every requirement"),
            .. neverFailed.Select(id => $"{id} failed for no fault"),
        ];
        ScenarioRecord[] records = [.. baseline.Select(run => run.Record)];
        string[] gaps = [.. records.SelectMany(GapsIn).Distinct(), .. contracts.Gaps()];
        return ChecksOnlyContracts
            ? new QualificationResult(suite, requirements, [], [], gaps, records, contracts)
            : new QualificationResult(
                suite, requirements, [.. seeded, .. generic], neverFailed, [.. gapsOfFaults, .. gaps], records, contracts);
    }

    private static IEnumerable<string> GapsIn(ScenarioRecord record)
    {
        if (record.Verdict < Verdict.Pass)
        {
            yield return $"'{record.Title()}' does not pass without a fault: {Wording.Reason(record)}";
        }

        foreach (string warning in record.Warnings)
        {
            yield return warning;
        }

        if (record.HasEmptyLimit)
        {
            yield return $"'{record.Name}' has a limit that is too wide to show anything";
        }
    }

    // Only a fail counts: an error or an inconclusive result would not have told the user that the device is wrong.
    private static bool Catches(ProvingGround.Lane lane, Attempt attempt) =>
        attempt.Scenarios.Any(scenario => lane.VerdictOf(scenario, attempt.Create) == Verdict.Fail);

    private Attempt[] Attempts(ModemSystem system, string[] requirements, WatchedRun[] sound)
    {
        // One failure is enough, so the quickest scenarios come first.
        ScenarioSpecification[] Testing(string requirement, DeviceFunction? function = null) =>
        [
            .. from run in sound
               where run.Scenario.Requirements.Contains(requirement) && (function is null || run.Uses.ContainsKey(function))
               orderby run.Record.DurationSeconds
               select run.Scenario,
        ];

        // A generic fault goes into one function at a time; otherwise one function's failure would hide another's escape.
        return
        [
            .. from fault in system.Faults
               from requirement in full ? requirements : fault.CaughtBy
               select new Attempt(fault.Name, fault.Name, requirement, Testing(requirement), _ => fault.Create()),
            .. from fault in GenericFault.All
               from function in system.Functions
               from requirement in requirements
               let name = fault.NameIn(function)
               let scenarios = Testing(requirement, function)
               select new Attempt(fault.Name, name, requirement, scenarios, good => fault.Wrap(() => good, name)!),
        ];
    }

    private sealed record Attempt(
        string Fault, string Injected, string Requirement, ScenarioSpecification[] Scenarios, Func<IModem, IModem> Create);
}
