using System.Globalization;
using System.Text.RegularExpressions;

namespace TestBench.Engine.Text;

/// <summary>Numbers as engineers type them, in any locale: <c>1e-3</c>, <c>0,5</c>, <c>−3</c>, <c>435MHz</c>.</summary>
internal static partial class Numbers
{
    /// <summary>Reads a finite number. <c>1,000</c> is refused: it is 1 in Berlin and 1000 in Boston.</summary>
    public static double Parse(string text)
    {
        string plain = text.Trim().Replace('−', '-');
        if (AmbiguousComma().IsMatch(plain))
        {
            throw new InputException(
                $"'{text}' is ambiguous: write {plain.Replace(",", "", StringComparison.Ordinal)} or {plain.Replace(',', '.')}");
        }

        return double.TryParse(plain.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
                ? value
                : throw new InputException($"'{text}' is not a number");
    }

    /// <summary>Whether a number has a comma that cannot be a thousands separator.</summary>
    public static bool HasDecimalComma(string text) => PlainDecimalComma().IsMatch(text);

    /// <summary>
    /// For a file whose other numbers have decimal commas. There <c>1,250</c> is clear, and <c>1.250</c> is not.
    /// </summary>
    public static double ParseAmongDecimalCommas(string text) =>
        AmbiguousComma().IsMatch(text.Replace('.', ',')) && text.Contains('.')
        ? throw new InputException($"'{text}' is ambiguous beside numbers with a decimal comma; write no thousands separator")
        : Parse(text.Replace(',', '.'));

    /// <summary>Reads a whole number, also in the form <c>4e5</c>.</summary>
    public static long ParseInteger(string text)
    {
        double value = Parse(text);
        return double.IsInteger(value) && Math.Abs(value) <= 1L << 53
            ? (long)value
            : throw new InputException($"'{text}' is not a whole number");
    }

    /// <summary>
    /// Reads a number with an optional SI prefix and an optional unit, one of <paramref name="units"/>: with "Hz",
    /// <c>435 MHz</c>, <c>435M</c> and <c>435e6</c> are the same.
    /// </summary>
    public static double ParseQuantity(string text, params ReadOnlySpan<string> units)
    {
        string rest = text.Trim();
        foreach (string unit in units)
        {
            if (rest.EndsWith(unit, StringComparison.OrdinalIgnoreCase))
            {
                rest = rest[..^unit.Length].TrimEnd();
                break;
            }
        }

        double scale = rest.LastOrDefault() switch
        {
            'G' => 1e9,
            'M' => 1e6,
            'k' or 'K' => 1e3,
            'm' when units is ["s" or "V" or "A", ..] => 1e-3, // "435 mhz" is a slip of the shift key, never millihertz
            'u' or 'µ' or 'μ' => 1e-6,
            'n' => 1e-9,
            _ => 1,
        };
        string number = scale == 1 ? rest : rest[..^1].TrimEnd();
        if (number.Length == 0 || !char.IsAsciiDigit(number[^1]))
        {
            throw new InputException($"'{text}' is not a number of {units[0]}; write it like '10 {units[0]}'");
        }

        return Parse(number) * scale;
    }

    [GeneratedRegex("^[-+−]?(0?,[0-9]+|[0-9]+,([0-9]{1,2}|[0-9]{4,}))([eE][-+]?[0-9]+)?$")]
    private static partial Regex PlainDecimalComma();

    [GeneratedRegex(@"^[+-]?[1-9]\d{0,2},\d{3}$")]
    private static partial Regex AmbiguousComma();
}
