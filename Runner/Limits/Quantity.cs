using System.Text.RegularExpressions;
using TestBench.Engine.Text;

namespace TestBench.Runner.Limits;

/// <summary>A number with its unit, as a user or a device wrote it.</summary>
/// <param name="Symbol">Empty for a bare number.</param>
internal sealed partial record Quantity(double Value, string Symbol)
{
    /// <summary>Loose, so that a bad number is reported as one, and not as an undefined step.</summary>
    public const string DigitsPattern = @"[-+−]?[\d.][\d.,]*(?:[eE][-+−]?\d+)?";

    /// <summary>A unit behind a number, with or without a space.</summary>
    public const string UnitPattern = @"(?: [^\s±]+|[^\s\d±.,+-][^\s±]*)";

    private static readonly string[] Multipliers = ["p", "n", "u", "µ", "μ", "k", "M", "G", "thousand", "million"];

    public Unit Unit => Unit.Parse(Symbol);

    public static Quantity Parse(string text)
    {
        var parts = NumberAndUnit().Match(text.Trim());
        if (!parts.Success)
        {
            throw new InputException($"'{text}' is not a number with a unit; write it like '3.3 V'");
        }

        string symbol = parts.Groups["unit"].Value.Replace("percent", "%", StringComparison.OrdinalIgnoreCase);
        if (symbol.Trim() is [_, ..] digits && digits.All(letter => char.IsAsciiDigit(letter) || letter is '.' or ','))
        {
            throw new InputException($"'{text}' can be read in two ways; write the number without a space");
        }

        // "2.4G", "3V3" or "4.7 k": the letters may be part of the number.
        bool isAttached = symbol is [not ' ', ..];
        if (Multipliers.Contains(symbol.Trim()) || (isAttached && !Unit.IsKnown(Unit.Parse(symbol).Symbol)))
        {
            throw new InputException($"'{text}' can be read in two ways; write the whole number, a space and its unit");
        }

        return new Quantity(Numbers.Parse(parts.Groups["number"].Value), symbol.Trim());
    }

    public double In(Unit target) => Symbol == target.Symbol ? Value : Unit.Convert(Value, target);

    /// <summary>Gives a bare number the unit that stands elsewhere in its limit.</summary>
    public Quantity Or(string symbol) => Symbol.Length == 0 ? this with { Symbol = symbol } : this;

    public override string ToString() => $"{Value} {Symbol}".TrimEnd();

    [GeneratedRegex($"^(?<number>(?>{DigitsPattern}))(?<unit>{UnitPattern})?$")]
    private static partial Regex NumberAndUnit();
}
