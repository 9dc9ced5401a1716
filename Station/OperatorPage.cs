using System.Security.Cryptography;
using System.Text;

namespace TestBench.Station;

/// <summary>The page as one document. Its policy lets only its own script run, and lets that reach only the station.</summary>
internal static class OperatorPage
{
    private static readonly string Style = Read("station.css");
    private static readonly string Script = Read("station.js");

    public static string Html { get; } = Read("station.html")
        .Replace("<style></style>", $"<style>{Style}</style>", StringComparison.Ordinal)
        .Replace("<script></script>", $"<script>{Script}</script>", StringComparison.Ordinal);

    public static string Policy { get; } = $"default-src 'none'; script-src {Hash(Script)}; style-src {Hash(Style)}; "
        + "connect-src 'self'; img-src 'self' data:; frame-src 'self'; "
        + "frame-ancestors 'none'; base-uri 'none'; form-action 'none'";

    private static string Hash(string text) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(OperatorPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
