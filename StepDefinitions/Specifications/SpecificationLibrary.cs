using System.Collections.Concurrent;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Specifications;

/// <summary>Finds scenarios: those of the built-in suites, and those in a user's files and folders.</summary>
internal static class SpecificationLibrary
{
    private static readonly ConcurrentDictionary<string, IReadOnlyList<ScenarioSpecification>> ScenariosBySuite = new();

    public static IReadOnlyList<SuiteDescription> Suites { get; } =
    [
        .. SpecificationFile.AllBuiltIn.Where(file => file.Name == SuiteDescription.FileName).Select(SuiteDescription.Read)
            .OrderBy(suite => suite.Id, StringComparer.Ordinal),
    ];

    public static SuiteDescription Suite(string id) => Suites.FirstOrDefault(suite => suite.Id == id)
        ?? throw new InputException(Spelling.Unknown("suite", id, Suites.Select(suite => suite.Id)));

    public static IReadOnlyList<ScenarioSpecification> ScenariosOf(SuiteDescription suite) => ScenariosBySuite.GetOrAdd(suite.Id, _ =>
        [.. SpecificationFile.AllBuiltIn.Where(file => file.Folder == suite.File?.Folder && IsFeature(file.Path)).SelectMany(Read)]);

    /// <summary>The scenarios of a suite, a feature file or a folder of them. A suite's name wins over a folder's.</summary>
    public static IEnumerable<ScenarioSpecification> Find(string target)
    {
        if (Suites.FirstOrDefault(suite => suite.Id == target) is { } builtIn)
        {
            return ScenariosOf(builtIn);
        }

        if (Directory.Exists(target))
        {
            var options = new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false };
            string[] files = [.. Directory.EnumerateFiles(target, "*", options).Where(IsFeature).Order(StringComparer.Ordinal)];
            return files.Length > 0
                ? files.SelectMany(path => Read(new SpecificationFile(path, BuiltIn: false)))
                : throw new InputException($"{target}: the folder holds no .feature file");
        }

        return File.Exists(target) || IsFeature(target)
            ? Read(new SpecificationFile(target, BuiltIn: false))
            : throw new InputException($"no such file or folder, and {Spelling.Unknown("suite", target, Suites.Select(suite => suite.Id))}");
    }

    private static bool IsFeature(string path) => path.EndsWith(".feature", StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<ScenarioSpecification> Read(SpecificationFile file) => FeatureReader.Read(file).Select(scenario => scenario with
    {
        Suite = Suites.FirstOrDefault(suite => scenario.Tags.Contains(suite.Id))?.Id ?? StepVocabulary.InferSuite(scenario.Steps),
    });
}
