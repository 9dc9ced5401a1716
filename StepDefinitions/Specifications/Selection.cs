using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Specifications;

/// <summary>The scenarios that one run is to execute, and the specification they were picked from.</summary>
internal sealed class Selection
{
    private readonly List<ScenarioSpecification> _specified;

    public Selection(RunRequest request)
    {
        Request = request;
        var (targets, tags, scenarioIds) = (request.Targets, request.Tags, request.Scenarios ?? []);
        _specified =
        [
            .. (targets.Count == 0 ? SpecificationLibrary.Suites.Select(suite => suite.Id) : targets).SelectMany(SpecificationLibrary.Find)
                .DistinctBy(scenario => (scenario.File.BuiltIn, Path.GetFullPath(scenario.File.Path), scenario.Line)),
        ];
        if (_specified.GroupBy(scenario => scenario.Id).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new InputException(
                $"{twins.Last().Place}: feature title, scenario title and example row are those of {twins.First().Place}; make one differ");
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

        Scenarios = [.. _specified.Where(s => (wanted?.Matches([.. TagsOf(s)]) ?? true) && (scenarioIds.Count == 0 || scenarioIds.Contains(s.Id)))];
        string[] options = [.. tags is null ? [] : new[] { $"--tags {tags}" }, .. scenarioIds.Select(id => $"--scenario {id}")];
        Filter = options.Length == 0 ? null : string.Join(' ', options);
        if (Scenarios.Count == 0)
        {
            throw new InputException($"{Filter} selects no scenario, so nothing was tested");
        }
    }

    public RunRequest Request { get; }

    public IReadOnlyList<ScenarioSpecification> Scenarios { get; }

    /// <summary>The options that narrowed the selection; null if none did.</summary>
    public string? Filter { get; }

    /// <summary>The suites that take part, each with its requirements and how many scenarios the specification has for them.</summary>
    public IReadOnlyList<SuiteRecord> Suites() =>
    [
        .. Scenarios.Select(scenario => scenario.Suite).Distinct().Select(id =>
        {
            var suite = id is null ? SuiteDescription.Custom : SpecificationLibrary.Suite(id);
            var requirements = _specified.Where(scenario => scenario.Suite == id)
                .SelectMany(scenario => scenario.Requirements, (scenario, requirement) => (scenario, requirement))
                .GroupBy(pair => pair.requirement, pair => pair.scenario)
                .OrderBy(scenarios => suite.RequirementTitles.TakeWhile(title => title.Name != scenarios.Key).Count())
                .Select(scenarios => Define(suite, scenarios.Key, [.. scenarios]));
            return new SuiteRecord(suite.Id, suite.Title, suite.Document, suite.Note, [.. requirements], suite.Claims);
        }),
    ];

    private static IEnumerable<string> TagsOf(ScenarioSpecification scenario) => scenario.Tags.Append(scenario.Suite).OfType<string>();

    // A user's file may borrow a built-in requirement's tag. It then covers that requirement only as far as it goes.
    private static RequirementDefinition Define(SuiteDescription suite, string id, ScenarioSpecification[] scenarios) => new(
        id,
        suite.RequirementTitles.FirstOrDefault(title => title.Name == id)?.Value ?? scenarios[0].Name,
        Math.Max(scenarios.Length, SpecificationLibrary.ScenariosOf(suite).Count(scenario => scenario.Requirements.Contains(id))));
}
