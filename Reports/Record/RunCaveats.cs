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
            yield return $"Interrupted: {run.MissingScenarios.Count} of {Wording.Count(header.PlannedScenarios.Count, "planned scenario")} did not run.";
        }

        if (header.Filter is not null)
        {
            yield return $"Filtered: only the scenarios selected by {header.Filter} ran.";
        }

        if (Coverage(run) is { } coverage)
        {
            yield return coverage;
        }

        foreach (var suite in header.Suites.Where(suite => suite.Note is not null))
        {
            yield return $"{suite.Id}: {suite.Note}";
        }
    }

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

    private static string? Coverage(RunRecord run)
    {
        if (run.Scenarios.All(scenario => scenario.Verdict == Verdict.NotTested))
        {
            return "Nothing was tested.";
        }

        var parts = new List<string>();
        Add(run.Requirements.Where(requirement => requirement.Tested == 0), "not tested");
        Add(run.Requirements.Where(requirement => requirement.PartlyTested), "tested in part");
        return parts.Count == 0 ? null : $"Partly tested: of {Wording.Count(run.Requirements.Count, "requirement")}, {string.Join(" and ", parts)}.";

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
