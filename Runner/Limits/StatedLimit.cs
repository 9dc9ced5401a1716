using System.Text.RegularExpressions;

namespace TestBench.Runner.Limits;

/// <summary>A limit as it is written, with its units: "at most 120 mA", "between 0.9 and 1.1 V", "1800 Hz ± 5 %".</summary>
internal sealed partial class StatedLimit
{
    /// <summary>A limit of bare numbers, for a phrase that gives the unit itself.</summary>
    public const string BarePattern =
        $@"((?:at most|at least|exactly) {Digits}|between {Digits} and {Digits}|{Digits} ?(?:±|\+/-) ?{Digits})";

    /// <summary>A limit in which each number may have a unit.</summary>
    public const string Pattern =
        $@"((?:at most|at least|exactly) {Value}|between {Value} and {Value}|{Value} ?(?:±|\+/-) ?{Value})";

    private const string Digits = Quantity.DigitsPattern;
    private const string Value = $"{Digits}{Quantity.UnitPattern}?";

    private readonly string _text;
    private readonly string _form;
    private readonly Quantity _first;
    private readonly Quantity _second;

    private StatedLimit(string text, string form, string first, string second)
    {
        _text = text;
        _form = form;
        _first = Quantity.Parse(first);
        _second = Quantity.Parse(second);
    }

    /// <summary>
    /// The unit of the tolerance in "3.3 ± 5 %" or "10 ± 20 ppm"; null for any other form. Since the value has no unit, that may
    /// be 5 % of 3.3, or a value of 3.3 % with 5 points of room.
    /// </summary>
    public string? ShareOfBareValue =>
        _form == "±" && _first is { Symbol: "", Value: not 0 } && IsShare(_second.Symbol) ? _second.Symbol : null;

    /// <summary>The unit that stands first; empty if there is none, or only a tolerance that may be a share.</summary>
    public string FirstSymbol => ShareOfBareValue is null ? _first.Or(_second.Symbol).Symbol : "";

    public bool HasUnit => _first.Symbol.Length > 0 || _second.Symbol.Length > 0;

    public static StatedLimit Parse(string text)
    {
        string plain = text.Trim().Replace("+/-", "±", StringComparison.Ordinal);
        var parts = Forms().Match(plain);
        if (!parts.Success)
        {
            throw new InputException($"'{text}' is no limit; write 'at most 5', 'at least 5', 'between 4 and 6' or '5 ± 1'");
        }

        string first = parts.Groups["first"].Value;
        string second = parts.Groups["second"].Success ? parts.Groups["second"].Value : first;
        return new StatedLimit(text, parts.Groups["form"].Value, first, second);
    }

    /// <summary>The unit of a value that comes without one, such as a field of a message: that of the limit.</summary>
    public string OwnSymbol()
    {
        if (_form == "between" && _first.Or(_second.Symbol).Symbol != _second.Or(_first.Symbol).Symbol)
        {
            throw new InputException($"'{_text}' has two units; say which the value has, as in ', in {_second.Symbol}, is'");
        }

        return FirstSymbol;
    }

    public Limit In(Unit target)
    {
        if (!HasUnit && target.Symbol.Length > 0)
        {
            throw new InputException($"'{_text}' needs its unit, such as {target}");
        }

        var limit = _form switch
        {
            "at most" => Limit.AtMost(_first.In(target)),
            "at least" => Limit.AtLeast(_first.In(target)),
            "exactly" => Limit.Exactly(_first.In(target)),
            "between" => Limit.Between(_first.Or(_second.Symbol).In(target), _second.Or(_first.Symbol).In(target)),
            _ => Around(target),
        };
        if (limit.Min > limit.Max)
        {
            throw new InputException($"no value is '{_text}'; put the lower end first");
        }

        if (!double.IsFinite(limit.Min ?? 0) || !double.IsFinite(limit.Max ?? 0))
        {
            throw new InputException($"'{_text}' reaches beyond all numbers");
        }

        return limit;
    }

    private static bool IsShare(string symbol) => symbol is "%" or "ppm" or "ppb";

    private Limit Around(Unit target)
    {
        var tolerance = _second.Or(_first.Symbol);

        // "3.3 ± 50 mV" says 3.3 mV, but most likely means 3.3 V.
        bool swampsBareValue = _first is { Symbol: "", Value: not 0 } && tolerance.Value > Math.Abs(_first.Value);
        if (swampsBareValue && Unit.HasPrefix(tolerance.Symbol))
        {
            throw new InputException($"'{_text}' can be read in two ways; give {_first} its own unit");
        }

        // A percentage or a number of dB says nothing of the value's unit, unless the value is one itself.
        bool isProportion = IsShare(tolerance.Symbol) || tolerance.Symbol == "dB";
        bool sharesUnit = !isProportion || (target.Symbol.Length > 0 && tolerance.Unit.Dimension == target.Dimension);
        var nominal = _first.Or(sharesUnit ? tolerance.Symbol : target.Symbol);
        if (nominal.Symbol == target.Symbol && tolerance.Symbol == target.Symbol)
        {
            return Ends(nominal.Value, tolerance.Value, target, target);
        }

        var unit = nominal.Symbol == target.Symbol ? target : nominal.Unit;
        if (tolerance.Symbol == nominal.Symbol || (unit.IsDecibels && tolerance.Unit.IsRatioInDecibels))
        {
            return Ends(nominal.Value, tolerance.Value, unit, target);
        }

        if (unit.IsDecibels)
        {
            throw new InputException($"'{_text}' can be read in two ways; give the tolerance of a value in {unit} in dB");
        }

        if (tolerance.Unit.IsRatioInDecibels && unit.DbPerDecadeOfValue is { } dbPerDecade)
        {
            double factor = Math.Pow(10, tolerance.Value / dbPerDecade);
            return Limit.Between(unit.Convert(nominal.Value / factor, target), unit.Convert(nominal.Value * factor, target));
        }

        bool isRelative = tolerance.Symbol == "%" || (IsShare(tolerance.Symbol) && !IsShare(unit.Symbol));
        if (tolerance.Unit.DbPerDecade > 0)
        {
            throw new InputException($"'{_text}' can be read in two ways; give the tolerance in {unit}, in % or in dB");
        }

        double room = isRelative ? Math.Abs(nominal.Value) * tolerance.In(Unit.None) : tolerance.In(unit);
        return Ends(nominal.Value, room, unit, target);
    }

    private Limit Ends(double nominal, double room, Unit unit, Unit target)
    {
        if (room < 0)
        {
            throw new InputException($"no value is '{_text}'; a tolerance is not negative");
        }

        // 0.7 + 0.1 is less than 0.8 in binary.
        double End(double value) => unit.Convert(room == 0 ? value : Unit.WithoutRoundingNoise(value), target);
        return Limit.Between(End(nominal - room), End(nominal + room));
    }

    [GeneratedRegex("^(?:(?<form>at most|at least|exactly) (?<first>.+)|(?<form>between) (?<first>.+?) and (?<second>.+)"
        + "|(?<first>[^±]+)(?<form>±)(?<second>[^±]+))$")]
    private static partial Regex Forms();
}
