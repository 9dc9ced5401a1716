namespace TestBench.Reports.Record;

/// <summary>The verdict of a requirement or a run as it is shown. A pass of only some of the tests is no pass.</summary>
internal readonly record struct Standing(Verdict Verdict, bool InPart)
{
    public bool IsPassInPart => Verdict == Verdict.Pass && InPart;

    /// <summary>The name of its colour in a page's style sheet.</summary>
    public string Tone => IsPassInPart ? "in-part" : Verdict.Word();

    public static implicit operator Standing(Verdict verdict) => new(verdict, InPart: false);

    public string Word() => IsPassInPart ? "pass in part" : Verdict.Word();
}

/// <summary>How much of the specification a run has tested.</summary>
/// <param name="Requirements">All that the run's suites declare.</param>
/// <param name="Tested">Those of which at least one scenario was tested.</param>
/// <param name="InFull">Those of which all were.</param>
internal sealed record Coverage(int Requirements, int Tested, int InFull)
{
    public bool Whole => Requirements > 0 && InFull == Requirements;

    public static Coverage Of(IReadOnlyList<RequirementResult> requirements) => new(
        requirements.Count,
        requirements.Count(requirement => requirement.Tested > 0),
        requirements.Count(requirement => requirement.TestedInFull));

    public override string ToString() => $"{Tested} of {Wording.Count(Requirements, "requirement")}, {InFull} in full";
}
