using TestBench.Reports.Record;

namespace TestBench.Reports.Regression;

/// <summary>In the order shown. The first three are regressions, and the next two are edits that could hide one.</summary>
internal enum ChangeKind
{
    NewFailure,
    LostCoverage,
    LostMargin,
    LimitChanged,
    SpecificationEdited,
    LimitOfEdition,
    Fixed,
    GainedMargin,
    NewCoverage,
}

/// <summary>One difference between two runs.</summary>
/// <param name="Subject">The requirement, and the scenario if it is about one.</param>
internal sealed record Change(ChangeKind Kind, string Subject, string Detail)
{
    public bool IsRegression => Kind <= ChangeKind.LostMargin;

    public bool IsEdit => Kind is ChangeKind.LimitChanged or ChangeKind.SpecificationEdited;

    public static Change Of(ChangeKind kind, ScenarioRecord scenario, string detail) =>
        new(kind, Wording.Plain($"{string.Join(' ', scenario.Requirements)} {scenario.Title()}"), Wording.Lines(detail));

    public static string Heading(ChangeKind kind) => kind switch
    {
        ChangeKind.NewFailure => "New failures",
        ChangeKind.LostCoverage => "Lost coverage",
        ChangeKind.LostMargin => "Lost margin",
        ChangeKind.LimitChanged => "Changed limits",
        ChangeKind.SpecificationEdited => "Edited features and golden vectors",
        ChangeKind.LimitOfEdition => "Limits that differ between the editions",
        ChangeKind.Fixed => "Fixed",
        ChangeKind.GainedMargin => "Gained margin",
        _ => "New coverage",
    };
}
