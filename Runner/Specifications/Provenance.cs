namespace TestBench.Runner.Specifications;

/// <summary>
/// Tells the released specification from an edited one. The built-in files are whatever the checkout held when it was
/// built, so they too are checked against the list of released hashes.
/// </summary>
internal sealed class Provenance(SpecificationLibrary library)
{
    private const string ReleaseList = "Features/released.sha256";

    private readonly HashSet<string> _presentHashes = HashesIn(library.BuiltIn.At(ReleaseList));

    // Those of edition 1 come first.
    private readonly HashSet<string>[] _earlierHashes =
    [
        .. Enumerable.Range(1, int.MaxValue - 1).Select(edition => library.BuiltIn.At($"Features/edition-{edition}.sha256"))
            .TakeWhile(list => list.Exists).Select(HashesIn),
    ];

    public bool IsReleased(SpecificationFile file)
    {
        string hash = file.Sha256();
        return _presentHashes.Contains(hash) || _earlierHashes.Any(hashes => hashes.Contains(hash));
    }

    /// <summary>The latest earlier edition that has all these files, as they are; null if none has.</summary>
    public int? EarlierEditionOf(IEnumerable<SpecificationFile> files)
    {
        string[] hashes = [.. files.Select(file => file.Sha256())];
        int index = Array.FindLastIndex(_earlierHashes, edition => hashes.All(edition.Contains));
        return index < 0 ? null : index + 1;
    }

    /// <summary>The feature files behind some scenarios, and any edited file that stands in for a golden vector.</summary>
    public IEnumerable<InputFile> InputsOf(IEnumerable<ScenarioSpecification> scenarios) =>
        scenarios.GroupBy(scenario => scenario.File).SelectMany(InputsOfFile).DistinctBy(input => input.Name);

    // In the format of sha256sum: the hash, two spaces, the path.
    private static HashSet<string> HashesIn(SpecificationFile list) =>
        [.. list.ReadText().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' ')[0])];

    private IEnumerable<InputFile> InputsOfFile(IGrouping<SpecificationFile, ScenarioSpecification> scenarios)
    {
        var feature = scenarios.Key;
        yield return InputFile.Of(feature.Path, InputKind.Feature, OriginOf(feature, scenarios), feature.ReadText());

        if (scenarios.Select(scenario => scenario.FiledUnder.File).FirstOrDefault(file => file is { BuiltIn: false }) is { } own)
        {
            yield return InputFile.Of(own.Path, InputKind.Feature, InputOrigin.Own, own.ReadText());
        }

        var suites = scenarios.Select(scenario => scenario.BuiltInSuite).OfType<SuiteDescription>().Distinct();
        foreach (var used in suites.SelectMany(suite => VectorsUsedBy(feature, suite)).Where(vector => !IsReleased(vector)))
        {
            var input = new InputFile(used.Path, InputKind.Feature, InputOrigin.Edited, used.Sha256());
            yield return input with { Content = used.ReadBytes() };
        }
    }

    private InputOrigin OriginOf(SpecificationFile feature, IEnumerable<ScenarioSpecification> scenarios)
    {
        if (IsReleased(feature))
        {
            return InputOrigin.Released;
        }

        var ours = library.Suites.SelectMany(suite => suite.RequirementTitles).Select(requirement => requirement.Name);
        bool claimsOurs = scenarios.SelectMany(scenario => scenario.Requirements).Intersect(ours).Any();
        return claimsOurs ? InputOrigin.Edited : InputOrigin.Own;
    }

    // For each vector of the suite, the file that the feature would find under its name.
    private IEnumerable<SpecificationFile> VectorsUsedBy(SpecificationFile feature, SuiteDescription suite) =>
        from vector in library.BuiltIn.All
        where vector.Folder == $"{suite.File?.Folder}golden/" && vector.Name != GoldenVector.ManifestName
        select GoldenVector.Locate(vector.Name, feature, suite)!;
}
