using System.Collections.Concurrent;
using TestBench.Engine.Text;

namespace TestBench.Runner.Specifications;

/// <summary>Finds scenarios: those of the built-in suites, and those in a user's files and folders.</summary>
internal sealed class SpecificationLibrary
{
    private readonly ConcurrentDictionary<SpecificationFile, IReadOnlyList<ScenarioSpecification>> _builtInScenarios = new();

    public SpecificationLibrary(BuiltInFiles builtIn, StepVocabulary vocabulary)
    {
        BuiltIn = builtIn;
        Vocabulary = vocabulary;
        var suites = builtIn.All.Where(file => file.Name == SuiteDescription.FileName).Select(SuiteDescription.Read);
        Suites = [.. suites.OrderBy(suite => suite.Id, StringComparer.Ordinal)];
        Provenance = new Provenance(this);
    }

    public BuiltInFiles BuiltIn { get; }

    public StepVocabulary Vocabulary { get; }

    public Provenance Provenance { get; }

    /// <summary>The built-in suites.</summary>
    public IReadOnlyList<SuiteDescription> Suites { get; }

    public SuiteDescription Suite(string id) => Suites.FirstOrDefault(suite => suite.Id == id) ?? throw Unknown(id);

    public IReadOnlyList<ScenarioSpecification> ScenariosOf(SuiteDescription suite) => [.. FilesOf(suite).SelectMany(ScenariosIn)];

    public IReadOnlyList<ScenarioSpecification> ScenariosIn(SpecificationFile file) =>
        file.BuiltIn ? _builtInScenarios.GetOrAdd(file, Read) : Read(file);

    /// <summary>The feature files of a suite or a folder, or the one named. A suite's name wins over a folder's.</summary>
    public IEnumerable<SpecificationFile> Find(string target)
    {
        if (Suites.FirstOrDefault(suite => suite.Id == target) is { } builtIn)
        {
            return FilesOf(builtIn);
        }

        if (Directory.Exists(target))
        {
            return FeaturesUnder(target);
        }

        if (!File.Exists(target) && !IsFeature(target))
        {
            throw Unknown(target, "no such file or folder, and ");
        }

        return [new SpecificationFile(target)];
    }

    private static IEnumerable<SpecificationFile> FeaturesUnder(string folder)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false };
        string[] paths = [.. Directory.EnumerateFiles(folder, "*", options).Where(IsFeature).Order(StringComparer.Ordinal)];
        if (paths.Length == 0)
        {
            throw new InputException($"{folder}: the folder holds no .feature file");
        }

        return paths.Select(path => new SpecificationFile(path));
    }

    private static bool IsFeature(string path) => path.EndsWith(".feature", StringComparison.OrdinalIgnoreCase);

    // The command line hands on a mistyped option as a target.
    private InputException Unknown(string name, string preamble = "") => new(name.StartsWith('-')
        ? $"unknown option '{name}'; --help lists the options"
        : preamble + Spelling.Unknown("suite", name, Suites.Select(suite => suite.Id)));

    private IEnumerable<SpecificationFile> FilesOf(SuiteDescription suite) =>
        BuiltIn.All.Where(file => suite.File is { BuiltIn: true } && file.Folder == suite.File.Folder && IsFeature(file.Path));

    private IReadOnlyList<ScenarioSpecification> Read(SpecificationFile file)
    {
        var ownSuite = OwnSuiteBeside(file);
        return [.. FeatureReader.Read(file, Vocabulary).Select(scenario => Filed(scenario, ownSuite))];
    }

    private ScenarioSpecification Filed(ScenarioSpecification scenario, SuiteDescription? ownSuite)
    {
        string? id = Suites.FirstOrDefault(suite => scenario.Tags.Contains(suite.Id))?.Id ?? Vocabulary.InferSuite(scenario.Steps);
        var builtInSuite = id is null ? null : Suite(id);
        return scenario with { BuiltInSuite = builtInSuite, FiledUnder = ownSuite ?? builtInSuite ?? SuiteDescription.Custom };
    }

    // A suite.json beside a user's features describes them, unless it is a copy of one of ours.
    private SuiteDescription? OwnSuiteBeside(SpecificationFile feature)
    {
        var file = feature.Sibling(SuiteDescription.FileName);
        if (file.BuiltIn || !file.Exists)
        {
            return null;
        }

        var own = SuiteDescription.Read(file);
        return Suites.Any(suite => suite.Id == own.Id) ? null : own;
    }
}
