using TestBench.Engine.Text;

namespace TestBench.Runner.Specifications;

/// <summary>The scenarios that one run is to execute, and the specification they were picked from.</summary>
internal sealed class Selection
{
    private readonly List<ScenarioSpecification> _specified;

    public Selection(SpecificationLibrary library, RunRequest request)
        : this(library, request, TargetsOf(library, request).SelectMany(library.Find))
    {
    }

    /// <param name="files">The feature files that the request's targets stand for.</param>
    public Selection(SpecificationLibrary library, RunRequest request, IEnumerable<SpecificationFile> files)
    {
        Library = library;
        Request = request;
        Files = [.. files.DistinctBy(file => (file.BuiltIn, Path.GetFullPath(file.Path)))];
        _specified = [.. Files.SelectMany(Library.ScenariosIn).Take(InputLimits.ScenariosInRun + 1)];
        if (_specified.Count > InputLimits.ScenariosInRun)
        {
            throw new InputException($"a run may have at most {InputLimits.ScenariosInRun} scenarios; name fewer files");
        }

        string? tags = request.Tags;
        var scenarioIds = request.Scenarios ?? [];
        var shard = request.Shard ?? new Shard(1, 1);
        if (_specified.GroupBy(scenario => scenario.Id).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new InputException(
                $"{twins.Last().Place}: feature title, scenario title and example row are those of {twins.First().Place}; "
                + "make one differ");
        }

        if (scenarioIds.Except(_specified.Select(scenario => scenario.Id)).FirstOrDefault() is { } unknown)
        {
            throw new InputException($"no scenario here has the ID '{unknown}'");
        }

        var wanted = tags is null ? null : new TagExpression(tags);
        string[] knownTags = [.. _specified.SelectMany(TagsOf).Distinct()];
        if (wanted?.Tags.Except(knownTags).FirstOrDefault() is { } absent)
        {
            // "@PTC-01 or @PTC-2" must not pass on the strength of its first half.
            throw new InputException($"--tags: {Spelling.Unknown("tag", $"@{absent}", knownTags.Select(tag => $"@{tag}"))}");
        }

        var chosen = _specified.FindAll(scenario =>
            (wanted?.Matches([.. TagsOf(scenario)]) ?? true) && (scenarioIds.Count == 0 || scenarioIds.Contains(scenario.Id)));

        // Every shard says so at once, since the others' results could never be merged.
        if (chosen.Count < shard.Count)
        {
            throw new InputException(chosen.Count == 0
                ? $"{request.Filter()} selects no scenario, so nothing was tested"
                : $"--shard {shard}: there are more shards than scenarios; use at most {chosen.Count}");
        }

        Scenarios = [.. chosen.Where((_, index) => index % shard.Count == shard.Index - 1)];
    }

    public SpecificationLibrary Library { get; }

    public RunRequest Request { get; }

    public IReadOnlyList<ScenarioSpecification> Scenarios { get; }

    public IReadOnlyList<SpecificationFile> Files { get; }

    /// <summary>The suites that take part, each with all its requirements and how many scenarios it has for them.</summary>
    public IReadOnlyList<SuiteRecord> Suites() =>
    [
        .. from suite in Scenarios.Select(scenario => scenario.FiledUnder).DistinctBy(suite => suite.Id)
           select new SuiteCensus(suite, _specified, Library).ToRecord(),
    ];

    private static IEnumerable<string> TargetsOf(SpecificationLibrary library, RunRequest request) =>
        request.Targets.Count > 0 ? request.Targets : library.Suites.Select(suite => suite.Id);

    private static IEnumerable<string> TagsOf(ScenarioSpecification scenario) =>
        scenario.Tags.Append(scenario.Suite).OfType<string>();
}
