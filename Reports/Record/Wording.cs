using System.Globalization;
using System.Text;

namespace TestBench.Reports.Record;

/// <summary>The record in words, the same on the console and in every report.</summary>
internal static class Wording
{
    public const string EmptyLimit = "this limit is too wide to show anything";
    public const string ByOperator = "given by the operator, not measured by the bench";

    private const int UsualDigits = 4;

    /// <summary>The value with its unit.</summary>
    public static string Value(Measurement m) =>
        double.IsNaN(m.Value) ? "no value" : Quantity(m.Value, m.Unit, DigitsFor(m));

    public static string Limit(Measurement m)
    {
        // A limit is shown as it was written: twelve digits drop only the rounding noise of nominal ± tolerance.
        const int digits = 12;
        return m.Limit switch
        {
            { Min: { } min, Max: { } max } when min == max => $"= {Quantity(max, m.Unit, digits)}",
            { Min: { } min, Max: { } max } => $"{Bound(min)} to {WithUnit(Bound(max), m.Unit)}",
            { Max: { } max } => $"≤ {WithUnit(Bound(max), m.Unit)}",
            { Min: { } min } => $"≥ {WithUnit(Bound(min), m.Unit)}",
            _ => "none",
        };

        // A computed limit has no short spelling; it gets as many digits as the value beside it.
        string Bound(double bound) => Number(bound, Round(bound, digits) == Round(bound, 8) ? digits : DigitsFor(m));
    }

    /// <summary>Signed: negative is outside the limit.</summary>
    public static string Margin(Measurement m) =>
        double.IsFinite(m.Margin) ? (m.Margin > 0 ? "+" : "") + Quantity(m.Margin, UnitOfDifference(m.Unit), 3) : "none";

    /// <summary>"exact", ± U, or the two ends of an interval that is not centred on the value.</summary>
    public static string Uncertainty(Measurement m)
    {
        var (low, high, method, statistical) = m.Uncertainty;
        if (low == high || double.IsNaN(low) || double.IsNaN(high))
        {
            return method switch
            {
                _ when double.IsNaN(m.Value) => "none",
                Record.Uncertainty.NotStated => method,
                Record.Uncertainty.InLimit => "allowed for",
                _ => "exact",
            };
        }

        bool centred = !statistical && Math.Abs((high - m.Value) - (m.Value - low)) < 1e-6 * (high - low);
        int digits = DigitsFor(m) - 1;
        return centred
            ? $"± {Quantity((high - low) / 2, UnitOfDifference(m.Unit), 2)}"
            : $"{Number(low, digits)} to {Quantity(high, m.Unit, digits)}";
    }

    /// <summary>One line: name, value, limit, margin, uncertainty and detail.</summary>
    public static string Describe(Measurement m)
    {
        string margin = double.IsFinite(m.Margin) ? $", margin {Margin(m)}" : "";
        string uncertainty = m.Uncertainty.Low < m.Uncertainty.High
            ? $", uncertainty {Uncertainty(m)} ({m.Uncertainty.Method})"
            : "";
        return Plain($"{m.Name}: {Value(m)}, limit {Limit(m)}{margin}{uncertainty}{(Notes(m) is { } notes ? $"; {notes}" : "")}");
    }

    /// <summary>All that is said beside a value; null if nothing is.</summary>
    public static string? Notes(Measurement m)
    {
        string?[] parts = [m.ByOperator ? ByOperator : null, m.Detail, m.Advice, m.CannotFail ? EmptyLimit : null];
        return parts.Any(part => part is not null) ? string.Join("; ", parts.OfType<string>()) : null;
    }

    /// <summary>Why a scenario did not pass, a line for each cause, the gravest first; empty if it passed.</summary>
    public static string Reason(ScenarioRecord scenario)
    {
        if (scenario.Verdict == Verdict.Pass)
        {
            return "";
        }

        var causes = scenario.Measurements().Where(m => m.Verdict != Verdict.Pass).OrderBy(m => m.Verdict)
            .Select(Describe).ToList();
        if (scenario.Message is { } message)
        {
            causes.Insert(scenario.Verdict == Verdict.Error ? 0 : causes.Count, Lines(message));
        }

        return causes.Count == 0 ? scenario.Verdict.Word() : string.Join('\n', causes);
    }

    /// <summary>The rig, the conditions, the operator's remarks and the warnings of a scenario, a line each.</summary>
    public static IEnumerable<string> Circumstances(ScenarioRecord scenario)
    {
        string?[] setting =
        [
            scenario.Rig is null ? null : $"Rig: {scenario.Rig}",
            scenario.Conditions.Count == 0 ? null : $"Conditions: {scenario.ConditionsInWords()}",
        ];
        return [.. setting.OfType<string>(), .. scenario.Remarks, .. scenario.Warnings.Select(warning => $"Warning: {warning}")];
    }

    /// <summary>The verdict in the words of ILAC G8, which says on which side of the limit an undecided value lies.</summary>
    public static string Outcome(Measurement m) => m is { Verdict: Verdict.Inconclusive, Uncertainty.Statistical: false }
        ? (m.Margin >= 0 ? "conditional pass" : "conditional fail")
        : m.Verdict.Word();

    /// <summary>The verdict, and how much of the requirement it rests on if that is not all.</summary>
    public static string Outcome(RequirementResult requirement) =>
        requirement.Standing.Word() + (requirement.PartlyTested ? $" ({requirement.Tested} of {requirement.Specified} tested)" : "");

    /// <summary>For example "2 fail, 12 pass".</summary>
    public static string Tally(IEnumerable<Verdict> verdicts) => Tally(verdicts.Order().Select(verdict => verdict.Word()));

    /// <summary>For example "11 pass, 1 tested in part". Only a requirement that was tested in full counts as passed.</summary>
    public static string Tally(IEnumerable<RequirementResult> requirements) => Tally(
        from requirement in requirements
        orderby requirement.Verdict, requirement.PartlyTested
        select requirement.Standing.IsPassInPart ? "tested in part" : requirement.Verdict.Word());

    public static string Quantity(double value, string unit, int digits = UsualDigits) => WithUnit(Number(value, digits), unit);

    /// <summary>Whole numbers in full; others to some significant digits, the very small and very large as 2.5e-4.</summary>
    public static string Number(double value, int digits = UsualDigits)
    {
        double size = Math.Abs(value);
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? "no value" : value > 0 ? "∞" : "-∞";
        }

        if (size == 0)
        {
            return "0";
        }

        string format = size is < 0.01 or >= 1e12
            ? $"0.{new string('#', digits - 1)}e0"
            : $"0.{new string('#', Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size))))}";
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The first few of a list that may be long.</summary>
    public static string Some(IEnumerable<string> items, int shown = 6)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(shown)) + (all.Count > shown ? $" and {all.Count - shown} more" : "");
    }

    /// <summary>The start of a text that may be very long.</summary>
    public static string Start(string text, int letters = 200) => text.Length <= letters ? text : $"{text[..letters]}…";

    public static string Time(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss 'UTC'", CultureInfo.InvariantCulture);

    /// <summary>
    /// Text from a user or a device, on one line and safe to show: whatever would steer a terminal, reverse the reading
    /// order or break XML is spelt out, as in \x1B.
    /// </summary>
    public static string Plain(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var plain = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            plain.Append(rune.Value switch
            {
                '\t' => " ",
                < 0x20 or (>= 0x7F and < 0xA0) => $"\\x{rune.Value:X2}",
                (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF => $"\\u{rune.Value:X4}",
                _ => rune.ToString(),
            });
        }

        return plain.ToString();
    }

    /// <summary>As <see cref="Plain"/>, but line breaks stay.</summary>
    public static string Lines(string text) => string.Join('\n', text.Replace("\r\n", "\n").Split('\n').Select(Plain));

    private static string Tally(IEnumerable<string> words)
    {
        string tally = string.Join(", ", words.CountBy(word => word).Select(count => $"{count.Value} {count.Key}"));
        return tally.Length == 0 ? "none" : tally;
    }

    // Two levels in dBm, dBc or the like lie so many dB apart.
    private static string UnitOfDifference(string unit) =>
        unit.StartsWith("dB", StringComparison.OrdinalIgnoreCase) && !unit.Contains('/', StringComparison.Ordinal) ? "dB" : unit;

    private static string WithUnit(string number, string unit) => unit is "" or "°" ? number + unit : $"{number} {unit}";

    private static double Round(double value, int digits) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Enough digits that rounding never moves a value onto or across its limit.</summary>
    private static int DigitsFor(Measurement m)
    {
        int digits = UsualDigits;
        while (digits < 15 && double.IsFinite(m.Value) && double.IsFinite(m.Margin) && m.Margin != 0
            && Math.Abs(Round(m.Value, digits) - m.Value) > Math.Abs(m.Margin) / 4)
        {
            digits++;
        }

        return digits;
    }
}
