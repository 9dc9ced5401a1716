using System.Collections.Concurrent;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Specifications;

/// <summary>Finds scenarios: those of the built-in suites, and those in a user's files and folders.</summary>
internal static class SpecificationLibrary
{
    private static readonly ConcurrentDictionary<SpecificationFile, IReadOnlyList<ScenarioSpecification>> BuiltInScenarios =
        new();

    public static IReadOnlyList<SuiteDescription> Suites { get; } =
    [
        .. SpecificationFile.AllBuiltIn.Where(file => file.Name == SuiteDescription.FileName).Select(SuiteDescription.Read)
            .OrderBy(suite => suite.Id, StringComparer.Ordinal),
    ];

    public static SuiteDescription Suite(string id) => Suites.FirstOrDefault(suite => suite.Id == id)
        ?? throw Unknown(id);

    public static IReadOnlyList<ScenarioSpecification> ScenariosOf(SuiteDescription suite) =>
        [.. FilesOf(suite).SelectMany(ScenariosIn)];

    public static IReadOnlyList<ScenarioSpecification> ScenariosIn(SpecificationFile file) =>
        file.BuiltIn ? BuiltInScenarios.GetOrAdd(file, Read) : Read(file);

    /// <summary>The feature files of a suite or a folder, or the one named. A suite's name wins over a folder's.</summary>
    public static IEnumerable<SpecificationFile> Find(string target)
    {
        if (Suites.FirstOrDefault(suite => suite.Id == target) is { } builtIn)
        {
            return FilesOf(builtIn);
        }

        if (Directory.Exists(target))
        {
            var options = new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false };
            string[] files = [.. Directory.EnumerateFiles(target, "*", options).Where(IsFeature).Order(StringComparer.Ordinal)];
            return files.Length > 0
                ? files.Select(path => new SpecificationFile(path, BuiltIn: false))
                : throw new InputException($"{target}: the folder holds no .feature file");
        }

        return File.Exists(target) || IsFeature(target)
            ? [new SpecificationFile(target, BuiltIn: false)]
            : throw Unknown(target, "no such file or folder, and ");
    }

    // The command line hands on a mistyped option as a target.
    private static InputException Unknown(string name, string preamble = "") => new(name.StartsWith('-')
        ? $"unknown option '{name}'; --help lists the options"
        : preamble + Spelling.Unknown("suite", name, Suites.Select(suite => suite.Id)));

    private static bool IsFeature(string path) => path.EndsWith(".feature", StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<SpecificationFile> FilesOf(SuiteDescription suite) =>
        SpecificationFile.AllBuiltIn.Where(
            file => suite.File is { BuiltIn: true } && file.Folder == suite.File.Folder && IsFeature(file.Path));

    private static IReadOnlyList<ScenarioSpecification> Read(SpecificationFile file)
    {
        // A suite.json beside a user's features describes them, unless it is a copy of one of ours.
        var own = file.Sibling(SuiteDescription.FileName) is { BuiltIn: false, Exists: true } beside
            ? SuiteDescription.Read(beside)
            : null;
        own = Suites.Any(suite => suite.Id == own?.Id) ? null : own;
        return
        [
            .. from scenario in FeatureReader.Read(file)
               let tagged = Suites.FirstOrDefault(suite => scenario.Tags.Contains(suite.Id))
               let id = tagged?.Id ?? StepVocabulary.InferSuite(scenario.Steps)
               select scenario with { Suite = id, FiledUnder = own ?? (id is null ? SuiteDescription.Custom : Suite(id)) },
        ];
    }
}
