namespace TestBench.Runner.Qualification;

/// <param name="CaughtBy">The requirements that failed under this fault.</param>
internal sealed record FaultResult(
    string Name, string Description, IReadOnlyList<string> MeantFor, IReadOnlyList<string> CaughtBy);

/// <summary>What the contracts of a suite have shown about its scenarios.</summary>
/// <param name="Cases">How many cases the contracts ask for.</param>
/// <param name="Holes">The cases that no scenario puts to the device.</param>
/// <param name="Caught">The generated faults that some scenario failed, with the requirement that did.</param>
/// <param name="WithoutEffect">Those that changed no answer, such as a reset of a function that has no state.</param>
/// <param name="Escaped">Those that changed an answer, and passed.</param>
/// <param name="SoundVariants">The names of the sound variants that were tried.</param>
/// <param name="FalseFails">The scenarios that did not pass one of them, with the reason.</param>
internal sealed record ContractResult(
    int Cases,
    IReadOnlyList<string> Holes,
    IReadOnlyList<FaultResult> Caught,
    IReadOnlyList<string> WithoutEffect,
    IReadOnlyList<string> Escaped,
    IReadOnlyList<string> SoundVariants,
    IReadOnlyList<string> FalseFails)
{
    public IEnumerable<string> Gaps() => [.. Holes, .. Escaped, .. FalseFails];
}

/// <summary>The fault-by-requirement matrix of one suite.</summary>
/// <param name="Gaps">Everything that keeps the suite from being qualified, in words.</param>
/// <param name="Baseline">The result of each scenario on the device with no fault.</param>
internal sealed record QualificationResult(
    string Suite,
    IReadOnlyList<string> Requirements,
    IReadOnlyList<FaultResult> Faults,
    IReadOnlyList<string> NeverFailed,
    IReadOnlyList<string> Gaps,
    IReadOnlyList<ScenarioRecord> Baseline,
    ContractResult Contracts);
