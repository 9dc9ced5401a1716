using TestBench.Runner.Limits;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>Holds a value that the device reports, with or without a unit, to a limit that states one.</summary>
internal sealed class ReportedValue
{
    private readonly string _name;
    private readonly string _limitText;
    private readonly Unit _unit;
    private readonly Limit _limit;

    // The other reading of "50 ± 5 %", where nothing says that the value is no percentage.
    private readonly Limit? _inPoints;
    private readonly string _share;

    /// <param name="symbol">The unit of a value that comes as a bare number; empty for that of the limit.</param>
    public ReportedValue(string name, string symbol, string limit)
    {
        var stated = StatedLimit.Parse(limit);
        _name = name;
        _limitText = limit;
        _unit = UnitNamed(symbol.Length > 0 ? symbol : stated.OwnSymbol());
        _limit = stated.In(stated.HasUnit ? _unit : Unit.None);
        _share = stated.ShareOfBareValue ?? "";
        _inPoints = symbol.Length == 0 && _share.Length > 0 ? stated.In(Unit.Parse(_share)) : null;
    }

    public Figure Missing(string why) => new(_name, _unit.Symbol, _limit, Reading.Missing(why));

    public Figure Judged(Quantity reported)
    {
        InstrumentMarkers.Refuse(reported.Value, _name);
        bool isConverted = reported.Symbol.Length > 0;
        Guard.That(!isConverted || _unit.Symbol.Length > 0, $"{_name} is {reported}, so its limit needs a unit too");
        double value = isConverted ? reported.In(_unit) : reported.Value;
        var reading = Reading.Exact(value, isConverted && reported.Symbol != _unit.Symbol ? $"reported as {reported}" : null);
        if (_inPoints is null)
        {
            return new Figure(_name, _unit.Symbol, _limit, reading);
        }

        Guard.That(
            (_limit.Margin(value) < 0) == (_inPoints.Margin(value) < 0),
            $"'{_limitText}' can be read in two ways, and {value} meets only one: give the value its unit, "
            + $"as in '3.3 V ± 5 {_share}' for a share of it, or '50 {_share} ± 5 {_share}' for a value in {_share}");
        bool pointsAreStricter = _inPoints.Margin(value) < _limit.Margin(value);
        return pointsAreStricter ? new Figure(_name, _share, _inPoints, reading) : new Figure(_name, "", _limit, reading);
    }

    // As long as nothing is converted, any word is a label, whatever its letter case.
    private static Unit UnitNamed(string symbol)
    {
        try
        {
            return Unit.Parse(symbol) with { Symbol = symbol };
        }
        catch (InputException)
        {
            return new Unit(symbol, $"'{symbol}'");
        }
    }
}
