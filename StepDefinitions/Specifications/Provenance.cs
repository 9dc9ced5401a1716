namespace TestBench.StepDefinitions.Specifications;

/// <summary>
/// Tells the released specification from an edited one. The built-in files are whatever the checkout held when it was
/// built, so they too are checked against the list of released hashes.
/// </summary>
internal static class Provenance
{
    public static SpecificationFile ReleaseList { get; } = new("Features/released.sha256", BuiltIn: true);

    // In the format of sha256sum: the hash, two spaces, the path.
    private static readonly HashSet<string> ReleasedHashes =
        [.. ReleaseList.ReadText().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' ')[0])];

    public static bool IsReleased(SpecificationFile file) => ReleasedHashes.Contains(file.Sha256());

    /// <summary>
    /// The feature files behind some scenarios, and any edited file that stands in for a suite's golden vector.
    /// </summary>
    public static IEnumerable<InputFile> InputsOf(IEnumerable<ScenarioSpecification> scenarios) =>
        scenarios.GroupBy(scenario => scenario.File).SelectMany(InputsOfFile).DistinctBy(input => input.Name);

    private static IEnumerable<InputFile> InputsOfFile(IGrouping<SpecificationFile, ScenarioSpecification> feature)
    {
        var suites = feature.Select(scenario => scenario.Suite).OfType<string>().Distinct().Select(SpecificationLibrary.Suite)
            .ToList();
        var requirements = feature.SelectMany(scenario => scenario.Requirements);
        bool claimsOurs = SpecificationLibrary.Suites.SelectMany(suite => suite.RequirementTitles)
            .Any(ours => requirements.Contains(ours.Name));
        var origin = IsReleased(feature.Key) ? InputOrigin.Released : claimsOurs ? InputOrigin.Edited : InputOrigin.Own;

        var editedVectors =
            from suite in suites
            from vector in SpecificationFile.AllBuiltIn
            where vector.Folder == $"{suite.File?.Folder}golden/" && vector.Name != GoldenVector.ManifestName
            let used = GoldenVector.Locate(vector.Name, feature.Key, suite.Id)!
            where !IsReleased(used)
            select new InputFile(used.Path, InputKind.Feature, InputOrigin.Edited, used.Sha256()) { Content = used.ReadBytes() };
        var ownSuite = feature.Select(scenario => scenario.FiledUnder.File).OfType<SpecificationFile>()
            .Where(file => !file.BuiltIn).Take(1)
            .Select(file => InputFile.Of(file.Path, InputKind.Feature, InputOrigin.Own, file.ReadText()));
        return [InputFile.Of(feature.Key.Path, InputKind.Feature, origin, feature.Key.ReadText()), .. ownSuite, .. editedVectors];
    }
}
