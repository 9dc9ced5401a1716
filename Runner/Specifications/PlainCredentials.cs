using System.Text.RegularExpressions;
using TestBench.Drivers.Instruments.SmartCards;

namespace TestBench.Runner.Specifications;

/// <summary>
/// Refuses a feature file that spells out a PIN or a key for a card. Its copy, its steps and its example rows go into every
/// record, and so do hashes of them, from which a short PIN could be found by trial. No masking would be enough.
/// </summary>
internal static partial class PlainCredentials
{
    /// <summary>With these words behind an APDU, its author says that the value may be seen.</summary>
    public const string Waiver = ", which holds no secret";

    private const int DataStart = 5;
    private const int ShortestKeyBytes = 6;

    /// <param name="text">A line of the file, be it a comment or a mistyped step, or a step with its row filled in.</param>
    public static void Refuse(string text, string path, int line, StepVocabulary vocabulary)
    {
        // A lab's own steps may speak of APDUs in their own way.
        bool hasOwnSteps = vocabulary.Assemblies.Count > 1;
        var apdus = Apdu().Matches(text).Where(apdu => !hasOwnSteps || apdu.Groups["phrase"].Success);
        if (!text.Contains(Waiver, StringComparison.Ordinal) && apdus.Any(apdu => SpellsOutOne(apdu.Groups["bytes"].Value)))
        {
            throw InputException.At(path, line, "this APDU spells out a PIN or a key, which every report would show. Name it "
                + $"under 'secrets' in the rig and write {{name}}, or end the step with '{Waiver}'");
        }
    }

    private static bool SpellsOutOne(string written)
    {
        // Read leniently, since a step with a digit too few is quoted in an error.
        byte?[] bytes =
        [
            .. Piece().Matches(string.Concat(written.Where(letter => !char.IsWhiteSpace(letter) && letter != ':')))
                .Select(piece => char.IsAsciiHexDigit(piece.Value[0]) ? Convert.ToByte(piece.Value, 16) : (byte?)null),
        ];
        byte[] header = [.. bytes.Take(2).Select(value => value ?? 0)];
        byte?[] data = [.. bytes.Skip(DataStart)];
        if (Credentials.CarriesPin(header))
        {
            // Beside a name may stand padding, and the first byte of a PIN block.
            return data.Contains(null) ? data.Count(value => value is not (null or 0x00 or 0xFF)) > 1 : data.Length > 1;
        }

        var starts = Enumerable.Range(0, Math.Max(0, data.Length - ShortestKeyBytes + 1));
        return Credentials.CarriesKey(header) && starts.Any(start => !data.Skip(start).Take(ShortestKeyBytes).Contains(null));
    }

    [GeneratedRegex(
        @"(?:(?<phrase>card\s+is\s+sent\s+the\s+APDU)|APDU|card\s+is\s+sent)[\s:""']+"
        + @"(?<bytes>(?:[0-9A-F?*\[\]\s:]|\{[\w-]+\}|<[\w /-]+>)+)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Apdu();

    [GeneratedRegex(@"\{[\w-]+\}|<[\w/-]+>|\[|[0-9A-Fa-f]{1,2}")]
    private static partial Regex Piece();
}
