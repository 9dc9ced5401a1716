namespace TestBench.Runner.Qualification;

/// <param name="CaughtBy">The requirements that failed under this fault.</param>
internal sealed record FaultResult(
    string Name, string Description, IReadOnlyList<string> MeantFor, IReadOnlyList<string> CaughtBy);

/// <summary>The fault-by-requirement matrix of one suite.</summary>
/// <param name="Gaps">Everything that keeps the suite from being qualified, in words.</param>
/// <param name="Baseline">The result of each scenario on the device with no fault.</param>
internal sealed record QualificationResult(
    string Suite,
    IReadOnlyList<string> Requirements,
    IReadOnlyList<FaultResult> Faults,
    IReadOnlyList<string> NeverFailed,
    IReadOnlyList<string> Gaps,
    IReadOnlyList<ScenarioRecord> Baseline);
