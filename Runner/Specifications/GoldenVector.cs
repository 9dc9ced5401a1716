using TestBench.Engine.SignalFiles;
using TestBench.Engine.Text;

namespace TestBench.Runner.Specifications;

/// <summary>A stored stimulus or expected result. It is only ever read, and only if its origin is stated.</summary>
internal sealed class GoldenVector
{
    public const string ManifestName = "golden.json";
    private const int ManifestFormat = 1;

    private readonly SpecificationFile _file;

    private GoldenVector(SpecificationFile file)
    {
        _file = file;
        var manifest = file.Sibling(ManifestName);
        var json = manifest.Exists ? manifest.ReadJson() : null;
        if (json is null || json["vectors"][file.Name].IsNull)
        {
            throw new InputException($"{file.Path} does not state its origin. List it in {manifest.Path}, as in "
                + $$"""{ "format": 1, "vectors": { "{{file.Name}}": { "origin": "printed", "source": "Table 1" } } }""");
        }

        json["format"].Integer(1, ManifestFormat);
        var entry = json["vectors"][file.Name];
        Record = new GoldenVectorRecord(
            file.Name, entry["origin"].OneOf("printed", "theory", "peer", "model"), entry["source"].Text(), file.Sha256());
    }

    public GoldenVectorRecord Record { get; }

    public static GoldenVector Find(string name, ScenarioSpecification scenario) =>
        new(Locate(name, scenario.File, scenario.BuiltInSuite)
            ?? throw new InputException(
                $"the golden vector \"{name}\" is neither beside {scenario.File.Path} nor in golden/ there"));

    /// <summary>
    /// Looks in <c>golden/</c> beside the feature file, then beside it, then among its suite's built-in vectors.
    /// </summary>
    public static SpecificationFile? Locate(string name, SpecificationFile feature, SuiteDescription? suite)
    {
        SpecificationFile?[] places =
            [feature.Sibling($"golden/{name}"), feature.Sibling(name), suite?.File?.Sibling($"golden/{name}")];
        var found = places.FirstOrDefault(place => place?.Exists == true);
        return found is null ? null : found with { MostBytes = InputLimits.GoldenVectorBytes };
    }

    public DataStream Stream(StreamKind kind) => StreamFile.Decode(_file.ReadBytes(), kind, _file.Path);

    /// <summary>The vector as the kind of stream that its extension stands for.</summary>
    public DataStream Stream()
    {
        bool isWav = _file.Name.EndsWith(".wav", StringComparison.OrdinalIgnoreCase);
        var kind = (isWav ? StreamKind.Real : StreamFile.KindOf(_file.Path)) ?? throw new InputException(
            $"{_file.Path}: the extension names no kind of stream; use .bits, .sym, .bin, .f32, .wav, .cf32 or .json");
        return Stream(kind);
    }

    public CsvTable Table()
    {
        var table = CsvTable.Parse(_file.ReadText(), _file.Path);
        if (table.Rows.Count == 0)
        {
            throw new InputException($"{_file.Path}: the table has no rows");
        }

        return table;
    }
}
