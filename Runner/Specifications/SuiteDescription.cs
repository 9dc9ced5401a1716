namespace TestBench.Runner.Specifications;

/// <summary>A suite's <c>suite.json</c>: its document, the titles of its requirements and the claims that they test.</summary>
internal sealed record SuiteDescription(
    string Id, string Title, string? Document, string? Note, IReadOnlyList<NamedValue> RequirementTitles,
    IReadOnlyList<ClaimRecord> Claims)
{
    public const string FileName = "suite.json";

    /// <summary>How many folders above its feature files a suite.json may lie.</summary>
    public const int MostLevelsAbove = 2;

    /// <summary>Where the results of scenarios that belong to no suite are filed.</summary>
    public static SuiteDescription Custom { get; } = new("custom", "Your own features", null, null, [], []);

    public SpecificationFile? File { get; private init; }

    /// <summary>Rises when scenarios are added. A lab's own suite need have none.</summary>
    public int? Edition { get; private init; }

    /// <summary>The rigs that <c>init</c> can write for the suite's devices. The first is the default.</summary>
    public IReadOnlyList<string> StartingRigs { get; private init; } = [];

    public string StartingRig(string name) => File!.Sibling($"rigs/{name}.json").ReadText();

    public bool Declares(string requirement) => RequirementTitles.Any(title => title.Name == requirement);

    public static SuiteDescription Read(SpecificationFile file)
    {
        var json = file.ReadJson();
        json.RefuseNearMisses("id", "title", "document", "note", "edition", "requirements", "claims", "functions");
        return new SuiteDescription(
            json["id"].Text(),
            json[json["title"].IsNull ? "id" : "title"].Text(),
            json["document"].IsNull ? null : json["document"].Text(),
            json["note"].IsNull ? null : json["note"].Text(),
            [.. json["requirements"].ItemsIfAny().Select(entry => new NamedValue(entry["id"].Text(), entry["title"].Text()))],
            [.. json["claims"].ItemsIfAny().Select(entry =>
                new ClaimRecord(entry["claims"].Text(), [.. entry["requirements"].Items().Select(id => id.Text())]))])
        {
            File = file,
            StartingRigs = file.BuiltIn ? [.. json["rigs"].ItemsIfAny().Select(name => name.Text())] : [],
            Edition = json["edition"].IsNull ? (file.BuiltIn ? 1 : null) : json["edition"].Integer(min: 1),
        };
    }
}
