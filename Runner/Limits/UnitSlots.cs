using System.Text;
using System.Text.RegularExpressions;

namespace TestBench.Runner.Limits;

/// <summary>
/// The places in a phrase where a limit or a number stands before a unit. A step may state each in any unit of that kind:
/// for the phrase "the deviation is &lt;limit&gt; Hz", "the deviation is 1.8 kHz ± 5 %" means "between 1710 and 1890 Hz".
/// </summary>
internal sealed class UnitSlots
{
    private const string Number = $"({Quantity.DigitsPattern})";

    // In a pattern: a limit or a number, and then perhaps one word or a choice of words.
    private static readonly Regex Slot = new(
        $@"(?:(?<limit>{Regex.Escape(StatedLimit.BarePattern)})|{Regex.Escape(Number)})"
        + @"(?: (?:\((?<units>[^\s()]+)\)|(?<units>[^\s(),]+))(?=[ ,]|$))?");

    private readonly List<Place> _places = [];
    private readonly Regex _loose;

    public UnitSlots(string pattern) => _loose = new Regex($"^{Slot.Replace(pattern, Loosen)}$", RegexOptions.CultureInvariant);

    /// <summary>The text in the phrase's own units; null if it is not this phrase. Throws if a unit does not fit.</summary>
    public string? Convert(string text)
    {
        if (_places.Count == 0 || _loose.Match(text) is not { Success: true } match)
        {
            return null;
        }

        var converted = new StringBuilder(text);
        foreach (var (index, place) in _places.Index().Reverse())
        {
            var stated = match.Groups[$"slot{index}"];
            if (stated.Success)
            {
                converted.Remove(stated.Index, stated.Length).Insert(stated.Index, place.Convert(stated.Value));
            }
        }

        return converted.ToString();
    }

    private string Loosen(Match slot)
    {
        bool isLimit = slot.Groups["limit"].Success;
        string[] units = slot.Groups["units"].Value.Split('|');
        string name = $"slot{_places.Count}";
        if (units.All(Unit.IsKnown))
        {
            _places.Add(new Place(isLimit, units));
            return $"(?<{name}>{(isLimit ? StatedLimit.Pattern : Quantity.DigitsPattern + Quantity.UnitPattern)})";
        }

        if (!isLimit)
        {
            return slot.Value;
        }

        // A count or a plain ratio can still have its tolerance in percent.
        _places.Add(new Place(isLimit, [""]));
        string relative = $@"{Quantity.DigitsPattern} ?(?:±|\+/-) ?{Quantity.DigitsPattern} ?%";
        return $"(?<{name}>{relative}|{StatedLimit.BarePattern}){slot.Value[StatedLimit.BarePattern.Length..]}";
    }

    /// <param name="Symbols">The units that the phrase takes there.</param>
    private sealed record Place(bool IsLimit, string[] Symbols)
    {
        public string Convert(string stated)
        {
            string given = IsLimit ? StatedLimit.Parse(stated).FirstSymbol : Quantity.Parse(stated).Symbol;
            Unit[] units = [.. Symbols.Select(Unit.Parse)];
            var target = Array.Find(units, unit => unit.Symbol == given)
                ?? Array.Find(units, unit => given.Length > 0 && unit.Dimension == Unit.Parse(given).Dimension)
                ?? units[0];
            string value = IsLimit ? Spell(StatedLimit.Parse(stated).In(target)) : $"{Quantity.Parse(stated).In(target):R}";
            return $"{value} {target.Symbol}".TrimEnd();
        }

        private static string Spell(Limit limit) => limit switch
        {
            { Min: null } => $"at most {limit.Max:R}",
            { Max: null } => $"at least {limit.Min:R}",
            _ => $"between {limit.Min:R} and {limit.Max:R}",
        };
    }
}
