namespace TestBench.Reports.Record;

/// <summary>The strict reading of a run: whether it shows that this hardware meets the whole specification.</summary>
internal static class Certification
{
    /// <summary>What keeps a run that has passed from certifying its device; nothing if it does.</summary>
    public static IEnumerable<string> Obstacles(RunRecord run)
    {
        var header = run.Header;
        if (!run.Coverage.Whole)
        {
            yield return $"the run is not whole: it tested {run.Coverage}";
        }

        if (run.Simulated || header.Fault is not null)
        {
            yield return "simulated equipment, or our own reference, answered";
        }

        foreach (var input in header.Inputs.Where(input => input.Origin == InputOrigin.Edited))
        {
            yield return $"{input.Name} is edited";
        }

        foreach (string obstacle in header.Equipment.Select(equipment => Obstacle(equipment, run)).OfType<string>())
        {
            yield return obstacle;
        }

        var routes = run.Scenarios.SelectMany(scenario => scenario.Routes).Distinct();
        foreach (var file in routes.Where(route => route.Function == RouteRecord.CaptureFile))
        {
            yield return $"{file.Equipment} was recorded outside this run";
        }

        foreach (var scenario in run.Scenarios.Where(scenario => scenario.HasEmptyLimit).DistinctBy(scenario => scenario.Name))
        {
            yield return $"{scenario.File}:{scenario.Line} has a limit that is too wide to show anything";
        }
    }

    /// <summary>A pass that is less than a certificate exits like an inconclusive run.</summary>
    public static int ExitCode(RunRecord run) =>
        run.Verdict == Verdict.Pass && Obstacles(run).Any() ? Verdict.Inconclusive.ExitCode() : run.Verdict.ExitCode();

    private static string? Obstacle(EquipmentRecord equipment, RunRecord run) => equipment switch
    {
        { Calibration: { } held } when !held.Covers(run.Header.Started, run.Finished) => $"{equipment.Name} is out of calibration",
        { Calibration: null, NeedsCalibration: true } => $"no calibration is on record for {equipment.Name}",
        { Replayed: true } => $"the answers of {equipment.Name} were recorded outside this run",
        _ => null,
    };
}
