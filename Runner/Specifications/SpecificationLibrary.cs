using System.Collections.Concurrent;
using TestBench.Engine.Text;
using TestBench.Reports.Folder;

namespace TestBench.Runner.Specifications;

/// <summary>Finds scenarios: those of the built-in suites, and those in a user's files and folders.</summary>
internal sealed class SpecificationLibrary
{
    private readonly ConcurrentDictionary<SpecificationFile, IReadOnlyList<ScenarioSpecification>> _builtInScenarios = new();
    private readonly SuiteDescription[] _suitesOfRig;

    /// <param name="suitesOfRig">The suite.json files that the rig names.</param>
    public SpecificationLibrary(BuiltInFiles builtIn, StepVocabulary vocabulary, params IEnumerable<string> suitesOfRig)
    {
        BuiltIn = builtIn;
        Vocabulary = vocabulary;
        var suites = builtIn.All.Where(file => file.Name == SuiteDescription.FileName).Select(SuiteDescription.Read);
        Suites = [.. suites.OrderBy(suite => suite.Id, StringComparer.Ordinal)];
        _suitesOfRig = [.. suitesOfRig.Select(path => SuiteDescription.Read(new SpecificationFile(path)))];
        Provenance = new Provenance(this);
    }

    public BuiltInFiles BuiltIn { get; }

    public StepVocabulary Vocabulary { get; }

    public Provenance Provenance { get; }

    /// <summary>The built-in suites.</summary>
    public IReadOnlyList<SuiteDescription> Suites { get; }

    public SuiteDescription Suite(string id) => Suites.FirstOrDefault(suite => suite.Id == id) ?? throw Unknown(id);

    /// <summary>The scenarios of a built-in suite.</summary>
    public IReadOnlyList<ScenarioSpecification> ScenariosOf(SuiteDescription suite) =>
        [.. FilesOf(suite).SelectMany(ScenariosIn)];

    public IReadOnlyList<ScenarioSpecification> ScenariosIn(SpecificationFile file) =>
        file.BuiltIn ? _builtInScenarios.GetOrAdd(file, Read) : Read(file);

    /// <summary>All feature files that may hold scenarios of a suite: built in, or around a lab's suite.json.</summary>
    public IEnumerable<SpecificationFile> FilesOf(SuiteDescription suite) => suite.File switch
    {
        null => [],
        { BuiltIn: true } => BuiltIn.All.Where(file => file.Folder == suite.File.Folder && file.IsFeature),
        _ => suite.File.FeaturesAround(),
    };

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

        var file = new SpecificationFile(target);
        if (!file.Exists && !file.IsFeature)
        {
            throw Unknown(target, "no such file or folder, and ");
        }

        return [file];
    }

    /// <summary>The files under a folder that look like feature files but are not run, such as a.feature.txt.</summary>
    public static IEnumerable<string> PassedOverIn(string folder)
    {
        string[] endings = [".feature.txt", ".features", ".featur", ".feat", ".gherkin"];
        return FilesUnder(folder).Where(path => endings.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase)));
    }

    private static IEnumerable<string> FilesUnder(string folder)
    {
        var options = new EnumerationOptions { IgnoreInaccessible = false };
        IEnumerable<string> FilesIn(string parent) => Directory.EnumerateDirectories(parent, "*", options)
            .Where(child => !RunFolder.Holds(child)).SelectMany(FilesIn).Concat(Directory.EnumerateFiles(parent, "*", options));

        return FilesIn(folder).Order(StringComparer.Ordinal);
    }

    private static List<SpecificationFile> FeaturesUnder(string folder)
    {
        var files = FilesUnder(folder).Select(path => new SpecificationFile(path));
        List<SpecificationFile> features = [.. files.Where(file => file.IsFeature)];
        if (features.Count == 0)
        {
            throw new InputException($"{folder}: the folder holds no .feature file");
        }

        return features;
    }

    // The command line hands on a mistyped option as a target.
    private InputException Unknown(string name, string preamble = "") => new(name.StartsWith('-')
        ? $"unknown option '{name}'; --help lists the options"
        : preamble + Spelling.Unknown("suite", name, Suites.Select(suite => suite.Id)));

    private IReadOnlyList<ScenarioSpecification> Read(SpecificationFile file)
    {
        var scenarios = FeatureReader.Read(file, Vocabulary);
        var beside = OwnSuiteAt(file.Sibling(SuiteDescription.FileName));
        var above = Enumerable.Range(1, SuiteDescription.MostLevelsAbove)
            .Select(levels => string.Concat(Enumerable.Repeat("../", levels)))
            .Select(folder => OwnSuiteAt(file.Sibling(folder + SuiteDescription.FileName)));
        bool looksFarther = beside is null && !file.BuiltIn;
        SuiteDescription[] farther = looksFarther ? [.. above.OfType<SuiteDescription>(), .. _suitesOfRig] : [];
        bool isReleased = Provenance.IsReleased(file);
        ScenarioSpecification Filed(ScenarioSpecification each) =>
            each with { FiledUnder = beside ?? Home(each, farther), IsReleased = isReleased };
        return [.. scenarios.Select(WithVocabulary).Select(Filed)];
    }

    private ScenarioSpecification WithVocabulary(ScenarioSpecification scenario)
    {
        string? tagged = Suites.FirstOrDefault(suite => scenario.Tags.Contains(suite.Id))?.Id;
        var steps = scenario.File.BuiltIn ? scenario.Steps : [.. scenario.Steps.Select(step => Vocabulary.InUnits(step, tagged))];
        string? id = tagged ?? Vocabulary.InferSuite(steps);
        return scenario with { Steps = steps, BuiltInSuite = id is null ? null : Suite(id) };
    }

    // Borrowing a suite's steps is no test of its document. Only claiming one of its requirements is.
    private static SuiteDescription Home(ScenarioSpecification scenario, SuiteDescription[] ownSuites)
    {
        bool CallsFunctionOf(SuiteDescription suite) =>
            scenario.Steps.Any(step => step.Text.Contains($" {suite.Id}/", StringComparison.Ordinal));

        var candidates = ownSuites.Append(scenario.BuiltInSuite).OfType<SuiteDescription>();
        return candidates.FirstOrDefault(suite => scenario.Requirements.Any(suite.Declares))
            ?? ownSuites.FirstOrDefault(CallsFunctionOf)
            ?? (scenario.File.BuiltIn ? scenario.BuiltInSuite : null)
            ?? SuiteDescription.Custom;
    }

    // A user's suite.json describes the user's features, unless it is a copy of one of ours.
    private SuiteDescription? OwnSuiteAt(SpecificationFile file)
    {
        if (file.BuiltIn || !file.Exists)
        {
            return null;
        }

        var own = SuiteDescription.Read(file);
        return Suites.Any(suite => suite.Id == own.Id) ? null : own;
    }
}
