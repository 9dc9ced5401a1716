namespace TestBench.Runner.Specifications;

/// <summary>
/// Counts all that a suite specifies, however little of it a run has selected. A report can then say what was left out.
/// </summary>
internal sealed class SuiteCensus
{
    private readonly SuiteDescription _suite;
    private readonly List<ScenarioSpecification> _scenarios;
    private readonly int? _edition;
    private readonly List<RequirementDefinition> _unreadableFiles = [];

    /// <param name="named">The scenarios of the files that the run names, in any suite.</param>
    public SuiteCensus(SuiteDescription suite, IReadOnlyList<ScenarioSpecification> named, SpecificationLibrary library)
    {
        _suite = suite;
        var namedFiles = named.Select(scenario => scenario.File).Distinct().Select(Identity).ToHashSet();
        var otherFiles = library.FilesOf(suite).Where(file => !namedFiles.Contains(Identity(file)));
        var others = otherFiles.SelectMany(file => Read(file, library));

        // A lab's copies of the files of an earlier edition are that edition, and need not have the later scenarios.
        var files = named.Where(each => each.FiledUnder.Id == suite.Id).Select(each => each.File).Distinct().ToList();
        bool areCopies = suite.File is { BuiltIn: true } && files.TrueForAll(file => !file.BuiltIn);
        _edition = (areCopies ? library.Provenance.EarlierEditionOf(files) : null) ?? suite.Edition;
        others = others.Where(scenario => !areCopies || scenario.Edition <= _edition);

        // A lab's copy of a built-in scenario stands for it. A scenario of its own that borrows the tag does not.
        _scenarios = [.. named.Concat(others).Where(each => each.FiledUnder.Id == suite.Id).DistinctBy(each => each.Id)];
    }

    public SuiteRecord ToRecord()
    {
        var byRequirement = _scenarios.SelectMany(scenario => scenario.Requirements, (scenario, id) => (Id: id, scenario.Name))
            .ToLookup(use => use.Id, use => use.Name);
        var declared = _suite.RequirementTitles
            .Select(title => new RequirementDefinition(title.Name, title.Value, byRequirement[title.Name].Count()))
            .Where(requirement => requirement.Scenarios > 0 || _edition == _suite.Edition);
        var undeclared = byRequirement.Select(names => new RequirementDefinition(names.Key, names.First(), names.Count()));
        var all = declared.Concat(undeclared).Concat(_unreadableFiles);
        RequirementDefinition[] requirements = [.. all.DistinctBy(each => each.Id)];
        if (_suite.File is not null)
        {
            return new SuiteRecord(_suite.Id, _suite.Title, _suite.Document, _suite.Note, requirements, _suite.Claims)
            {
                Edition = _edition,
            };
        }

        // Without a suite.json, the features themselves say what they test.
        string[] sources = [.. _scenarios.Select(scenario => scenario.Source).OfType<string>().Distinct()];
        string title = Wording.Some(_scenarios.Select(scenario => scenario.Feature).Where(name => name.Length > 0).Distinct(), 3);
        string? document = sources.Length > 0 ? Wording.Some(sources, 3) : null;
        return new SuiteRecord(_suite.Id, title.Length > 0 ? title : _suite.Title, document, Note: null, requirements, []);
    }

    private static (bool BuiltIn, string FullPath) Identity(SpecificationFile file) =>
        (file.BuiltIn, Path.GetFullPath(file.Path));

    // A broken file that was not asked for does not stop the run, but the run is not whole without it.
    private IReadOnlyList<ScenarioSpecification> Read(SpecificationFile file, SpecificationLibrary library)
    {
        try
        {
            return library.ScenariosIn(file);
        }
        catch (InputException)
        {
            _unreadableFiles.Add(new RequirementDefinition(file.Name, "A feature file of this suite that cannot be read", 0));
            return [];
        }
    }
}
