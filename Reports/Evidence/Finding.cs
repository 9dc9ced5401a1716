using TestBench.Reports.Record;

namespace TestBench.Reports.Evidence;

internal enum FindingKind
{
    Changed,
    Missing,
    Added,

    /// <summary>The signature is absent or does not hold.</summary>
    Signature,

    /// <summary>A verdict does not follow from what was recorded.</summary>
    Verdict,
}

/// <summary>One thing that is wrong with a run folder.</summary>
/// <param name="Subject">A file or a scenario.</param>
internal sealed record Finding(FindingKind Kind, string Subject, string? Detail = null)
{
    public override string ToString() =>
        Wording.Plain($"{Kind.ToString().ToLowerInvariant()}: {Subject}{(Detail is null ? "" : $": {Detail}")}");
}
