using System.Text;
using System.Text.RegularExpressions;
using TestBench.Engine;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>
/// Bytes as a scenario writes them: hexadecimal digits, <c>{name}</c> for a secret or a kept value, <c>[…]</c> for a length byte
/// and what it counts, <c>?</c> for any digit and <c>*</c> for any number of bytes. No complaint quotes the text.
/// </summary>
internal sealed partial class BytePattern
{
    /// <summary>For a step's regular expression.</summary>
    public const string Syntax = @"(?:[0-9A-Fa-f?*\[\] ]|\{[\w-]+\})+";

    private readonly string[] _tokens;

    public BytePattern(string text)
    {
        _tokens = [.. Token().Matches(text).Select(token => token.Value)];
        if (_tokens.Length == 0 || string.Concat(_tokens) != text.Replace(" ", "", StringComparison.Ordinal))
        {
            throw new InputException("write each byte as two hexadecimal digits, with no space between the two");
        }

        // Finds a stray bracket before anything is sent.
        Digits(_ => []);
    }

    public IEnumerable<string> Names => _tokens.Where(IsName).Select(NameIn);

    public bool HasWildcards => _tokens.Any(token => token == "*" || token.Contains('?', StringComparison.Ordinal));

    /// <summary>Nothing in it says what any digit must be.</summary>
    public bool HasOnlyWildcards => _tokens.All(token => token is "*" or "??");

    /// <summary>Whether the four bytes of a command's header are written out, and so hold no secret.</summary>
    public bool HasPlainHeader => _tokens.TakeWhile(IsPlainByte).Count() >= 4;

    public byte[] ToBytes(Func<string, byte[]> valueOf) => Convert.FromHexString(Digits(valueOf));

    public bool Matches(byte[] bytes, Func<string, byte[]> valueOf)
    {
        string digits = Convert.ToHexString(bytes);
        string[] parts = Digits(valueOf).Split('*');
        bool FitsAt(string part, int start) => start >= 0 && start + part.Length <= digits.Length
            && Enumerable.Range(0, part.Length).All(i => part[i] == '?' || part[i] == digits[start + i]);

        int lastStart = digits.Length - parts[^1].Length;
        if (!FitsAt(parts[0], 0) || !FitsAt(parts[^1], lastStart))
        {
            return false;
        }

        if (parts.Length == 1)
        {
            return lastStart == 0;
        }

        // Each part in between takes the first place that fits, on a byte's boundary.
        int next = parts[0].Length;
        foreach (string part in parts[1..^1])
        {
            while (next <= lastStart && !FitsAt(part, next))
            {
                next += 2;
            }

            next += part.Length;
        }

        return next <= lastStart;
    }

    private static bool IsName(string token) => token[0] == '{';

    private static string NameIn(string token) => token[1..^1];

    private static bool IsPlainByte(string token) => token.All(char.IsAsciiHexDigit);

    private static string WithLength(string digits)
    {
        if (digits.Contains('*', StringComparison.Ordinal) || digits.Length / 2 > byte.MaxValue)
        {
            throw new InputException($"brackets count at most {byte.MaxValue} bytes, and cannot count a *");
        }

        return $"{digits.Length / 2:X2}{digits}";
    }

    [GeneratedRegex(@"[0-9A-Fa-f?]{2}|[*\[\]]|\{[\w-]+\}")]
    private static partial Regex Token();

    private string Digits(Func<string, byte[]> valueOf)
    {
        Stack<StringBuilder> open = new([new StringBuilder()]);
        foreach (string token in _tokens)
        {
            if (token == "[")
            {
                open.Push(new StringBuilder());
                continue;
            }

            string digits = token switch
            {
                "]" when open.Count == 1 => throw new InputException("a ] has no ["),
                "]" => WithLength(open.Pop().ToString()),
                _ when IsName(token) => Convert.ToHexString(valueOf(NameIn(token))),
                _ => token.ToUpperInvariant(),
            };
            open.Peek().Append(digits);
        }

        return open.Count == 1 ? open.Pop().ToString() : throw new InputException("a [ has no ]");
    }
}
