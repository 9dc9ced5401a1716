namespace TestBench.Reports.Record;

/// <summary>Whatever makes a verdict mean less than "this hardware meets the whole specification".</summary>
internal static class RunCaveats
{
    public static IEnumerable<string> Of(RunRecord run)
    {
        var header = run.Header;
        if (run.Simulated)
        {
            yield return Simulation(run);
        }

        if (header.Fault is not null)
        {
            yield return $"The fault \"{header.Fault}\" was injected on purpose.";
        }

        if (run.MissingScenarios.Count > 0)
        {
            string planned = Wording.Count(header.PlannedScenarios.Count, "planned scenario");
            bool hasStopped = header.Request.FailFast && run.Verdict == Verdict.Fail;
            string cause = hasStopped ? "Stopped at the first failure (--fail-fast)" : "Interrupted";
            yield return $"{cause}: {run.MissingScenarios.Count} of {planned} did not run.";
        }

        if (header.Filter is not null)
        {
            yield return $"Filtered: only the scenarios selected by {header.Filter} ran.";
        }

        if (Gaps(run) is { } gaps)
        {
            yield return gaps;
        }

        string[] edited = [.. header.Inputs.Where(input => input.Origin == InputOrigin.Edited).Select(input => input.Name)];
        if (edited.Length > 0)
        {
            yield return $"Edited specification: these files differ from the released ones: {Wording.Some(edited)}.";
        }

        var emptyLimits = run.Scenarios.Where(scenario => scenario.HasEmptyLimit).SelectMany(scenario => scenario.Requirements);
        if (emptyLimits.Any())
        {
            yield return $"Empty limits: a limit of {Wording.Some(emptyLimits.Distinct())} is too wide to show anything.";
        }

        var byOperator = run.Scenarios.Where(scenario => scenario.Measurements().Any(measurement => measurement.ByOperator));
        if (byOperator.SelectMany(scenario => scenario.Requirements).Distinct().ToList() is [_, ..] answered)
        {
            yield return $"By the operator: results of {Wording.Some(answered)} were given by the operator, and not measured.";
        }

        if (header.Inputs.Where(input => input is { Kind: not InputKind.Rig, Origin: InputOrigin.Own }).ToList() is [_, ..] own)
        {
            yield return "Own specification: these files are not part of TestBench: "
                + $"{Wording.Some(own.Select(input => input.Name))}.";
        }

        foreach (string caveat in header.Equipment.Select(equipment => Equipment(equipment, run)).OfType<string>())
        {
            yield return caveat;
        }

        if (run.Resumptions.Count > 0)
        {
            string problems = string.Join(" ", run.Resumptions.SelectMany(resumption => resumption.EarlierProblems).Distinct());
            yield return $"Resumed: the run stopped and was taken up again {Wording.Count(run.Resumptions.Count, "time")}."
                + (problems.Length == 0 ? "" : $" It had stopped with: {problems}");
        }

        foreach (var suite in header.Suites.Where(suite => suite.Note is not null))
        {
            yield return $"{suite.Id}: {suite.Note}";
        }
    }

    private static string? Equipment(EquipmentRecord equipment, RunRecord run) => equipment switch
    {
        { Calibration: { } calibration } when !calibration.Covers(run.Header.Started, run.Finished) =>
            $"Out of calibration: {equipment.Name} ({RunFacts.Calibration(equipment)}).",
        { Calibration: null, NeedsCalibration: true, Simulated: false } => $"No calibration is on record for {equipment.Name}.",
        { Replayed: true } => $"Replayed: the answers of {equipment.Name} were recorded earlier, not measured in this run.",
        _ => null,
    };

    private static string Simulation(RunRecord run)
    {
        var routes = run.Scenarios.SelectMany(scenario => scenario.Routes).ToList();
        if (routes.All(route => route.Simulated))
        {
            return "Simulated device: this run certifies no hardware.";
        }

        var functions = routes.Where(route => route.Simulated).Select(route => route.Function).Distinct();
        return $"Partly simulated: this run certifies no hardware for {Wording.Some(functions)}.";
    }

    private static string? Gaps(RunRecord run)
    {
        if (run.Scenarios.All(scenario => scenario.Verdict == Verdict.NotTested))
        {
            return "Nothing was tested.";
        }

        var parts = new List<string>();
        Add(run.Requirements.Where(requirement => requirement.Tested == 0), "not tested");
        Add(run.Requirements.Where(requirement => requirement.PartlyTested), "tested in part");
        string all = Wording.Count(run.Requirements.Count, "requirement");
        return parts.Count == 0 ? null : $"Partly tested: of {all}, {string.Join(" and ", parts)}.";

        void Add(IEnumerable<RequirementResult> requirements, string state)
        {
            var ids = requirements.Select(requirement => requirement.Id).ToList();
            if (ids.Count > 0)
            {
                parts.Add($"{ids.Count} {(ids.Count == 1 ? "was" : "were")} {state} ({Wording.Some(ids)})");
            }
        }
    }
}
