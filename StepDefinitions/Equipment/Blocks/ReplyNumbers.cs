using System.Globalization;
using System.Text.RegularExpressions;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Consoles;
using TestBench.Runner.Limits;

namespace TestBench.StepDefinitions.Equipment.Blocks;

/// <param name="Digits">As the device wrote them.</param>
internal sealed record FoundNumber(Quantity Quantity, string Digits);

/// <summary>Finds a number in a reply. Whatever can be read in two ways is an error, and never a guess.</summary>
internal static partial class ReplyNumbers
{
    /// <summary>The number that directly follows a label on its line; null if there is none.</summary>
    public static FoundNumber? After(string label, Reply reply)
    {
        Guard.That(label.Trim().Length > 0, "the text before the number must not be empty");

        // "RSSI:" is not the end of "AVG_RSSI:", and "CH1" not the start of "CH12".
        string start = char.IsLetterOrDigit(label[0]) ? @"(?<!\w)" : "";
        string end = char.IsDigit(label[^1]) ? @"(?!\d)" : "";
        var labels = new Regex($@"{start}{Regex.Escape(label)}{end}[\s:=""]*", RegexOptions.CultureInvariant);
        var found = from line in reply.Lines
                    from place in labels.Matches(line)
                    select AtStart(line[(place.Index + place.Length)..]);
        return found.Distinct().ToArray() switch
        {
            [] => null,
            [var only] => only,
            _ => throw new BenchException($"the reply has different values after \"{label}\", so one may be stale"),
        };
    }

    /// <summary>A reply that is one number, with or without a unit; null if it holds none.</summary>
    public static FoundNumber? Whole(Reply reply)
    {
        string[] lines = [.. reply.Body.Select(line => line.Trim('"'))];
        if (lines is [var line] && LeadingNumber().Match(line) is { Success: true } match && match.Length == line.Length)
        {
            return AtStart(line);
        }

        Guard.That(
            !lines.Any(text => text.Any(char.IsAsciiDigit)),
            $"the reply '{Wording.Start(string.Join(' ', lines))}' is not one number; pick one with 'the number after \"…\"'");
        return null;
    }

    /// <summary>The one number among the words of a reply.</summary>
    public static FoundNumber? Only(Reply reply)
    {
        var found = reply.Lines.SelectMany(line => NumberStart().Matches(line), (line, match) => line[match.Index..]).ToArray();
        Guard.That(
            found.Length <= 1,
            $"the reply '{Wording.Start(string.Join(' ', reply.Lines))}' has several numbers; add 'as the number after \"…\"'");
        return found.Length == 0 ? null : AtStart(found[0]);
    }

    private static FoundNumber? AtStart(string text)
    {
        var match = LeadingNumber().Match(text);
        if (!match.Success)
        {
            return null;
        }

        string digits = match.Groups["digits"].Value;
        string word = match.Groups["word"].Value;
        bool isAttached = word.Length > 0 && !match.Groups["space"].Success;
        string symbol = Unit.IsKnown(Unit.Parse(word).Symbol) ? word : "";
        bool isMultiplier = word is "k" or "K" or "M" or "G" or "u" or "µ" or "n" or "p";
        if ((symbol.Length == 0 && (isAttached || isMultiplier)) || Doubtful().IsMatch(text[digits.Length..]))
        {
            throw new InputException($"'{Wording.Start(text, 40)}' in the reply can be read in two ways");
        }

        double value = digits.StartsWith("0x", StringComparison.OrdinalIgnoreCase)
            ? ulong.Parse(digits[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)
            : Engine.Text.Numbers.Parse(digits);
        return new FoundNumber(new Quantity(value, symbol), digits);
    }

    [GeneratedRegex(
        @"^(?<digits>0[xX][0-9A-Fa-f]{1,16}|[-+−]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)"
        + @"((?<space>\s+)?(?<word>[\p{L}%°][\p{L}/]*))?")]
    private static partial Regex LeadingNumber();

    [GeneratedRegex(@"(?<![\w.])[-+]?[0-9]")]
    private static partial Regex NumberStart();

    // What follows the digits in 1.2.3, 3V3, "3,9 V" and 1,250,000.
    [GeneratedRegex(@"^(\.[0-9]|[0-9]|\p{L}[0-9]|,[0-9]+\s*[\p{L}%°]|(,[0-9]{3})+(?![0-9,]))")]
    private static partial Regex Doubtful();
}
