using TestBench.Drivers.Simulators.Scpi;

namespace TestBench.Drivers.Simulators.Stock;

/// <summary>A supply with one output. In its current limit the voltage falls, as it would across a resistor.</summary>
internal sealed class SupplySimulator : ScpiSimulator
{
    private readonly StockRadio _load;

    public SupplySimulator(StockRadio load)
        : base("Generic dialect", "power supply")
    {
        _load = load;
        DefineNumber("VOLT", 0, 0, 30, "V");
        DefineNumber("CURR", 1, 0, 3, "A");
        DefineNumber("INST:NSEL", 1, 1, 1, "");
        DefineSwitch("OUTP");
    }

    public bool IsOn => Value("OUTP") == "1";

    private double OpenVolts => IsOn ? Number("VOLT") : 0;

    protected override void Changed(string header) => _load.Power(OpenVolts);

    protected override void Reset()
    {
        base.Reset();
        _load.Power(0);
    }

    protected override byte[]? Execute(ScpiCommand command, CancellationToken stop)
    {
        double amperes = Math.Min(_load.Amperes, Number("CURR"));
        double volts = amperes < _load.Amperes ? OpenVolts * amperes / _load.Amperes : OpenVolts;
        return command.Header switch
        {
            "MEAS:VOLT?" or "MEAS:VOLT:DC?" => Text($"{volts:E6}"),
            "MEAS:CURR?" or "MEAS:CURR:DC?" => Text($"{amperes:E6}"),
            _ => throw Undefined(),
        };
    }
}

/// <summary>A multimeter on the stock radio's regulator.</summary>
internal sealed class MeterSimulator(StockRadio radio) : ScpiSimulator("Generic dialect", "multimeter")
{
    protected override byte[]? Execute(ScpiCommand command, CancellationToken stop) => command.Header switch
    {
        "CONF:VOLT" or "CONF:VOLT:DC" => null,
        "MEAS:VOLT?" or "MEAS:VOLT:DC?" or "READ?" => Text($"+{radio.CoreVolts:E8}"),
        _ => throw Undefined(),
    };
}
