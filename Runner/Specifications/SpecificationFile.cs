using System.Security.Cryptography;
using TestBench.Engine.Text;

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

    /// <summary>The file at a path relative to this one's folder.</summary>
    public SpecificationFile Sibling(string relative) =>
        this with { Path = System.IO.Path.IsPathRooted(relative) ? relative : Folder + relative };

    public byte[] ReadBytes()
    {
        if (Bundle is not null)
        {
            return Bundle.GetValueOrDefault(Path) ?? throw new InputException($"{Path}: the job holds no such file");
        }

        return Carrier?.Read(Path) ?? TextFile.ReadBytes(Path);
    }

    public string ReadText() => TextFile.Decode(ReadBytes(), Path);

    public string Sha256() => Convert.ToHexStringLower(SHA256.HashData(ReadBytes()));

    /// <summary>The file as JSON; comments and trailing commas are allowed.</summary>
    public Message ReadJson() =>
        new(Engine.SignalFiles.StreamFile.ParseJson(ReadText(), Path), "$", cause => new InputException($"{Path}: {cause}"));
}
