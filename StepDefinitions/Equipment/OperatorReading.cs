using TestBench.Runner.Execution;
using TestBench.Runner.Limits;

namespace TestBench.StepDefinitions.Equipment;

/// <summary>A number that the operator types, and its limit. The question does not give the limit away.</summary>
internal sealed class OperatorReading
{
    private readonly string _symbol;
    private readonly string? _uncertainty;
    private readonly ReportedValue _value;

    /// <param name="uncertainty">Of the operator's instrument (k = 2), such as "2 mA" or "1 %".</param>
    public OperatorReading(string what, string limit, string? uncertainty)
    {
        var stated = StatedLimit.Parse(limit);
        _symbol = stated.FirstSymbol;
        _uncertainty = uncertainty;
        _value = new ReportedValue(what, _symbol, limit);

        // An uncertainty of the wrong kind is the author's mistake, and must not be put to the operator.
        IntervalAround(1);
        string unit = _symbol.Length > 0 ? $" with its unit (such as {_symbol})" : "";
        string hint = $"Type the number{unit}, or 'skip'. A remark may follow a semicolon.";
        Question = new OperatorQuestion($"read {what}", hint, Objection);
    }

    public OperatorQuestion Question { get; }

    public Figure Judged(string line)
    {
        var typed = Quantity.Parse(line.Split(';')[0]);

        // A bare 0.2 might be A or mA.
        Guard.That(typed.Symbol.Length > 0 || _symbol.Length == 0, "the number needs its unit");
        var figure = _value.Judged(typed);
        double value = figure.Reading.Value;
        return figure with { Reading = new Reading(value, IntervalAround(value), $"typed: {line}") };
    }

    private Uncertainty IntervalAround(double value)
    {
        if (_uncertainty is null)
        {
            return new Uncertainty(value, value, Uncertainty.NotStated);
        }

        var ends = StatedLimit.Parse($"{new Quantity(value, _symbol)} ± {_uncertainty}").In(Unit.Parse(_symbol));
        return Uncertainty.Expanded(0, 0) with { Low = ends.Min!.Value, High = ends.Max!.Value };
    }

    private string? Objection(string line)
    {
        try
        {
            Judged(line);
            return null;
        }
        catch (InputException e)
        {
            return e.Message;
        }
    }
}
