using System.Text.RegularExpressions;

namespace TestBench.Farm;

/// <summary>All that a worker needs to select the same scenarios as the run, with the user's own files as content.</summary>
/// <param name="Features">Each feature file's path, and whether it is built in.</param>
/// <param name="Files">The user's feature files, and the golden vectors that they name, by path.</param>
internal sealed partial record Plan(
    string ToolVersion, long Seed, RunRequest Request, IReadOnlyList<KeyValuePair<string, bool>> Features,
    IReadOnlyDictionary<string, byte[]> Files)
{
    public static Plan Of(Selection selection, long seed)
    {
        var vectors =
            from scenario in selection.Scenarios
            where !scenario.File.BuiltIn
            let ours = BuiltInVectors(selection.Library, scenario)
            from name in QuotedTexts(scenario).Concat(ours)
            let vector = GoldenVector.Locate(name, scenario.File, scenario.BuiltInSuite)
            where vector is not null && (vector.Sibling(GoldenVector.ManifestName).Exists || ours.Contains(name))
            from file in new[] { vector, vector.Sibling(GoldenVector.ManifestName) }
            select file;

        // The other files of a suite travel too, so that a worker counts what the run leaves out.
        var suites = selection.Scenarios.Select(scenario => scenario.FiledUnder).Distinct().ToList();
        var descriptions = suites.Select(suite => suite.File).OfType<SpecificationFile>();
        var files = selection.Files.Concat(descriptions).Concat(suites.SelectMany(selection.Library.FilesOf)).Concat(vectors)
            .Where(file => file is { BuiltIn: false, Exists: true }).DistinctBy(file => file.Path);
        return new Plan(
            RunHeaders.ToolVersion, seed, selection.Request,
            [.. selection.Files.Select(file => KeyValuePair.Create(file.Path, file.BuiltIn))],
            files.ToDictionary(file => file.Path, file => file.ReadBytes()));
    }

    /// <summary>The run's selection, read from the plan and the built-in suites alone.</summary>
    public Selection Select(SpecificationLibrary library)
    {
        SpecificationFile FileAt(string path, bool isBuiltIn) =>
            isBuiltIn ? library.BuiltIn.At(path) : new SpecificationFile(path) { Bundle = Files };

        return new Selection(library, Request, Features.Select(feature => FileAt(feature.Key, feature.Value)));
    }

    private static IEnumerable<string> QuotedTexts(ScenarioSpecification scenario) =>
        scenario.Steps.SelectMany(step => Quoted().Matches(step.Text), (_, match) => match.Groups[1].Value);

    // A file beside the feature stands in for these, named or not. It travels even if it states no origin, so that the
    // worker refuses it as a single rig would, and does not quietly take ours.
    private static string[] BuiltInVectors(SpecificationLibrary library, ScenarioSpecification scenario) =>
    [
        .. from file in library.BuiltIn.All
           where scenario.BuiltInSuite is not null && file.Folder == $"{scenario.BuiltInSuite.File!.Folder}golden/"
           select file.Name,
    ];

    [GeneratedRegex("\"([^\"]+)\"")]
    private static partial Regex Quoted();
}
