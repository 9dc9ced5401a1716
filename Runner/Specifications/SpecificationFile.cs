using System.Security.Cryptography;
using TestBench.Engine.Text;
using TestBench.Reports.Folder;

namespace TestBench.Runner.Specifications;

/// <summary>A feature file, golden vector or suite description: on disk, built into the tool, or sent with a farm job.</summary>
/// <param name="Path">As the user named it, or <c>Features/…</c> for a built-in file.</param>
internal sealed record SpecificationFile(string Path)
{
    /// <summary>Set for a built-in file.</summary>
    public BuiltInFiles? Carrier { get; init; }

    public bool BuiltIn => Carrier is not null;

    /// <summary>The files that came with a job, by path. A file among them reaches only the others, and never the disk.</summary>
    public IReadOnlyDictionary<string, byte[]>? Bundle { get; init; }

    public string Name => System.IO.Path.GetFileName(Path);

    public string Folder => Path[..^Name.Length];

    public bool Exists => Carrier?.Contains(Path) ?? Bundle?.ContainsKey(Path) ?? File.Exists(Path);

    public bool IsFeature => Path.EndsWith(".feature", StringComparison.OrdinalIgnoreCase);

    /// <summary>How large the file may be. Unless it is stated, that of a feature file.</summary>
    public int MostBytes { get; init; } = InputLimits.FeatureBytes;

    /// <summary>The file at a path relative to this one's folder.</summary>
    public SpecificationFile Sibling(string relative, int mostBytes = InputLimits.DescriptionBytes) =>
        this with { Path = System.IO.Path.IsPathRooted(relative) ? relative : Folder + relative, MostBytes = mostBytes };

    /// <summary>The feature files in this file's folder, and in those below it that have no suite.json of their own.</summary>
    public IEnumerable<SpecificationFile> FeaturesAround()
    {
        var paths = Bundle?.Keys.Where(IsBelowFolder) ?? FeaturesOnDisk(Folder, levels: SuiteDescription.MostLevelsAbove);
        return paths.Order(StringComparer.Ordinal).Select(path => this with { Path = path, MostBytes = InputLimits.FeatureBytes })
            .Where(file => file.IsFeature);
    }

    public byte[] ReadBytes()
    {
        if (Bundle is not null)
        {
            return Bundle.GetValueOrDefault(Path) ?? throw new InputException($"{Path}: the job holds no such file");
        }

        return Carrier?.Read(Path) ?? TextFile.ReadBytes(Path, MostBytes);
    }

    public string ReadText() => TextFile.Decode(ReadBytes(), Path);

    public string Sha256() => Convert.ToHexStringLower(SHA256.HashData(ReadBytes()));

    /// <summary>The file as JSON; comments and trailing commas are allowed.</summary>
    public Message ReadJson() =>
        new(Engine.SignalFiles.StreamFile.ParseJson(ReadText(), Path), "$", cause => new InputException($"{Path}: {cause}"));

    private static IEnumerable<string> FeaturesOnDisk(string folder, int levels)
    {
        var options = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        var here = new DirectoryInfo(folder.Length == 0 ? "." : folder);
        var below =
            from child in levels > 0 ? here.EnumerateDirectories("*", options) : []
            where !RunFolder.Holds(child.FullName) && !File.Exists($"{child.FullName}/{SuiteDescription.FileName}")
            from path in FeaturesOnDisk($"{folder}{child.Name}/", levels - 1)
            select path;
        return here.EnumerateFiles("*.feature", options).Select(file => folder + file.Name).Concat(below);
    }

    private bool IsBelowFolder(string path) =>
        !System.IO.Path.GetRelativePath(Folder + ".", path).StartsWith("..", StringComparison.Ordinal);
}
