using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace TestBench.Runner.Specifications;

internal enum StepKind
{
    Given,
    When,
    Then,
}

/// <param name="Kind">For And and But, that of the step before.</param>
/// <param name="Table">The step's data table, header first.</param>
internal sealed record StepSpecification(
    StepKind Kind, string Keyword, string Text, int Line, IReadOnlyList<string[]>? Table = null, string? DocString = null)
{
    /// <summary>What step definitions are matched with: <see cref="Text"/>, with its values in the phrase's units.</summary>
    public string Spoken { get; init; } = Text;

    /// <summary>Why the step's values cannot be put into the units of its phrase; null if they can.</summary>
    public string? UnitProblem { get; init; }

    /// <summary>The columns of the example row that are filled into it.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];
}

/// <summary>One scenario, or one example row of an outline, with its background and its placeholders filled in.</summary>
internal sealed partial record ScenarioSpecification
{
    public required SpecificationFile File { get; init; }

    public required string Feature { get; init; }

    public required string Name { get; init; }

    /// <summary>The line of the scenario, or of its example row.</summary>
    public required int Line { get; init; }

    public required IReadOnlyList<NamedValue> Example { get; init; }

    /// <summary>Its own and inherited tags, without the @.</summary>
    public required IReadOnlyList<string> Tags { get; init; }

    public required IReadOnlyList<StepSpecification> Steps { get; init; }

    /// <summary>From the description line "Source:".</summary>
    public string? Source { get; init; }

    /// <summary>From the description line "Basis:": whose limits these are.</summary>
    public string? Basis { get; init; }

    /// <summary>The suite whose steps and golden vectors it may use; null if it uses shared steps only.</summary>
    public SuiteDescription? BuiltInSuite { get; init; }

    public string? Suite => BuiltInSuite?.Id;

    /// <summary>The suite under which the reports list it: its own, the user's, or none in particular.</summary>
    public SuiteDescription FiledUnder { get; init; } = SuiteDescription.Custom;

    /// <summary>It is one of a built-in suite, from an unedited file of any edition.</summary>
    public bool IsReleased { get; init; }

    public string Id => IdOf(Feature, Name, Example);

    /// <summary>The edition of its suite that has brought it, from a tag such as @edition-2.</summary>
    public int Edition => Tags.Select(tag => EditionTag().Match(tag)).Where(tag => tag.Success)
        .Select(tag => int.Parse(tag.Groups[1].Value, provider: null)).DefaultIfEmpty(1).Max();

    public string Place => $"{File.Path}:{Line}";

    /// <summary>Tags such as @PTC-05. A scenario with none is a requirement of its own.</summary>
    public IReadOnlyList<string> Requirements =>
        Tags.Where(tag => RequirementTag().IsMatch(tag)).ToList() is { Count: > 0 } tagged ? tagged : [Name];

    /// <summary>
    /// The identity that seeds a scenario's stimulus and follows it from run to run. It leaves out file and line, so that
    /// moving a scenario or adding one above it changes nothing.
    /// </summary>
    public static string IdOf(string feature, string name, IEnumerable<NamedValue> example)
    {
        const int IdBytes = 6;
        string identity = string.Join('\n', [feature, name, .. example.Select(cell => $"{cell}")]);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(identity)), 0, IdBytes);
    }

    [GeneratedRegex("^edition-([0-9]{1,4})$")]
    private static partial Regex EditionTag();

    [GeneratedRegex(@"^[A-Z][A-Z0-9]*(-[A-Z0-9]+)*-\d+(\.\d+)*[a-z]?$")]
    private static partial Regex RequirementTag();
}
