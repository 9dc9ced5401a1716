using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Serialization;

namespace TestBench.Reports.Record;

internal enum InputKind
{
    Feature,
    Rig,

    /// <summary>A suite or an assembly that the rig adds.</summary>
    Extension,
}

internal enum InputOrigin
{
    /// <summary>As it came with this release of TestBench.</summary>
    Released,

    /// <summary>It stands in for a released file, or claims a released requirement, and differs from the release.</summary>
    Edited,

    /// <summary>The user's own.</summary>
    Own,
}

/// <summary>A file that decided what a run did.</summary>
/// <param name="Sha256">Of its text as UTF-8, before any secret was removed.</param>
internal sealed record InputFile(string Name, InputKind Kind, InputOrigin Origin, string Sha256)
{
    public EvidenceFile? Copy { get; init; }

    /// <summary>What the run folder is to keep.</summary>
    [JsonIgnore]
    public byte[]? Content { get; init; }

    /// <param name="keptText">The text without its secrets, if it has any.</param>
    public static InputFile Of(string name, InputKind kind, InputOrigin origin, string text, string? keptText = null) =>
        new(name, kind, origin, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text))))
        {
            Content = Encoding.UTF8.GetBytes(keptText ?? text),
        };
}
