using System.Text;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Simulators.Scpi;

/// <param name="Header">In short form and capitals, without an optional root.</param>
/// <param name="Block">The data of a definite-length block; null if there is none, or it broke off.</param>
internal sealed record ScpiCommand(string Header, string Argument, byte[]? Block);

/// <summary>Cuts a byte stream into commands. After a semicolon, a command starts from the root again.</summary>
internal sealed class ScpiCommandReader(IByteChannel client, CancellationToken stop)
{
    private const int LargestBlock = 256 << 20;

    private static readonly TimeSpan BlockPatience = TimeSpan.FromSeconds(5);

    /// <summary>SCPI's rule: the first four letters of a longer word, or three if the fourth is a vowel.</summary>
    public static string ShortForm(string word) =>
        word.ToUpperInvariant() is { Length: > 4 } upper && upper.All(char.IsAsciiLetter)
        ? upper[..("AEIOU".Contains(upper[3], StringComparison.Ordinal) ? 3 : 4)]
        : word.ToUpperInvariant();

    public ScpiCommand Next()
    {
        var text = new StringBuilder();
        byte[]? block = null;
        bool quoted = false;
        for (char letter; (letter = (char)Read(1, TimeSpan.MaxValue)![0]) != '\n' && (quoted || letter != ';');)
        {
            quoted ^= letter is '"' or '\'';
            if (letter == '#' && !quoted)
            {
                block = ReadCount(1) is > 0 and var digits && ReadCount(digits) is >= 0 and <= LargestBlock and var length
                    ? Read(length, BlockPatience)
                    : null;
            }
            else
            {
                text.Append(letter);
            }
        }

        string[] parts = text.ToString().Trim().Split(' ', 2, StringSplitOptions.TrimEntries);
        var nodes = parts[0].TrimEnd('?').TrimStart(':').Split(':').Select(ShortForm).SkipWhile(node => node is "SOUR" or "SENS");
        return new ScpiCommand(
            string.Join(':', nodes) + (parts[0].EndsWith('?') ? "?" : ""), parts.ElementAtOrDefault(1) ?? "", block);
    }

    private int ReadCount(int digits) => int.TryParse(Read(digits, BlockPatience), out int count) ? count : -1;

    private byte[]? Read(int count, TimeSpan patience)
    {
        byte[] bytes = new byte[count];
        return client.Fill(bytes, patience, stop) ? bytes : null;
    }
}
