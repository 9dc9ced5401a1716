using TestBench.Engine.Text;
using TestBench.Runner.Limits;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>The parts that step patterns are made of. Each captures one value.</summary>
internal static class Patterns
{
    /// <summary>
    /// For an int, long or double. It is loose, so that a bad number is reported as one, not as an undefined step.
    /// </summary>
    public const string Number = "(" + Digits + ")";

    /// <summary>For a <see cref="Limit"/>: at most 5, at least 5, exactly 5, between 4 and 6, or 5 ± 1.</summary>
    /// <remarks>Put the unit behind it. A step may then use any unit of that kind, and is converted.</remarks>
    public const string Bounds = StatedLimit.BarePattern;

    /// <summary>For a string that <see cref="StatedLimit"/> reads, where the phrase itself has no unit: 3.3 V ± 5 %.</summary>
    public const string BoundsWithUnit = StatedLimit.Pattern;

    /// <summary>For a string that <see cref="ParseHertz"/> reads: 300 Hz, -6.25 kHz.</summary>
    public const string Frequency = "(" + Digits + " ?[kMG]?Hz)";

    /// <summary>For a string in double quotes.</summary>
    public const string Quoted = "\"([^\"]*)\"";

    /// <summary>For a device function's full name.</summary>
    public const string FunctionName = @"([\w.-]+/[\w.-]+)";

    /// <summary>For optional settings, as in "with M=8, auto=off"; empty if there are none.</summary>
    public const string WithSettings = "(?: with (.+=.+))?";

    /// <summary>For a string that <see cref="ParseRate"/> reads: 2.5e-4, or 5.5 %.</summary>
    public const string Rate = @"([\d.][^ %]*(?: ?%)?)";

    /// <summary>For <see cref="ParseRateLimit"/>: at most 1e-4, between 0.01 and 0.02, or 0.02 ± 10 %.</summary>
    public const string RateBounds = @"((?:at most|at least|between) [\d.].*|[\d.]\S* ± [\d.]+ %)";

    private const string Digits = Quantity.DigitsPattern;

    public static Limit ParseLimit(string text) => StatedLimit.Parse(text).In(Unit.None);

    public static double ParseRate(string text) => text.EndsWith('%') ? Numbers.Parse(text[..^1]) / 100 : Numbers.Parse(text);

    /// <summary>A tolerance in percent is relative to the rate.</summary>
    public static Limit ParseRateLimit(string text)
    {
        string[] rateAndTolerance = text.Split(" ± ");
        if (rateAndTolerance.Length != 2)
        {
            return ParseLimit(text);
        }

        double rate = ParseRate(rateAndTolerance[0]);
        return Limit.Within(rate, rate * ParseRate(rateAndTolerance[1]));
    }

    public static double ParseHertz(string text) => Numbers.ParseQuantity(text, "Hz");

    /// <summary>Reads "1, 2, 3" or "1 2 3". A comma with no space after it is a decimal comma.</summary>
    public static double[] ParseList(string text) =>
        [.. text.Split([", ", ";", " and ", " "], StringSplitOptions.RemoveEmptyEntries).Select(Numbers.Parse)];

    public static int[] ParseIntegerList(string text)
    {
        double[] values = ParseList(text);
        if (!Array.TrueForAll(values, value => double.IsInteger(value) && Math.Abs(value) <= int.MaxValue))
        {
            throw new InputException($"'{text}' is not a list of whole numbers; write it like '1, 2, 3'");
        }

        return Array.ConvertAll(values, value => (int)value);
    }
}
