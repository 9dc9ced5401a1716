using System.Globalization;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Drivers.Transports.Visa;
using TestBench.Engine.Measurements;

namespace TestBench.Drivers.Instruments.Supplies;

/// <summary>One output of a supply. It stays on through a failure, so that the device can still be unkeyed.</summary>
internal sealed class ScpiSupply : Instrument, ISupply
{
    // The coarsest steps in which the common supplies are set are 10 mV and 10 mA.
    private const double SettingTolerance = 0.0051;
    private const double MostSag = 0.01;

    private readonly InstrumentEndpoint _endpoint;
    private readonly CheckedScpi _scpi;
    private readonly int? _channel;
    private readonly double _maxVolts;
    private readonly double? _usualVolts;
    private readonly double? _statedLimitAmperes;
    private readonly double _currentUncertainty;
    private readonly TimeSpan _settle;
    private SupplyDialect? _dialect;
    private double? _usualLimitAmperes;

    private ScpiSupply(RigValue entry)
    {
        _endpoint = VisaAddress.From(entry);
        _scpi = new CheckedScpi(_endpoint, line => Log(line));
        _channel = entry["channel"]?.Integer(1, 8);
        _maxVolts = entry.Required("maxVoltage").Quantity(0.01, 1000, "V");
        _usualVolts = entry["voltage"]?.Quantity(0, _maxVolts, "V");
        _statedLimitAmperes = entry["currentLimit"]?.Quantity(1e-6, 1000, "A");
        _settle = entry["settle"]?.Duration() ?? TimeSpan.FromMilliseconds(500);
        VoltageUncertainty = entry["voltageUncertainty"]?.Quantity(0, 10, "V") ?? 0.03;
        _currentUncertainty = entry["currentUncertainty"]?.Quantity(0, 10, "A") ?? 0.005;
        _dialect = entry["dialect"] is { } named ? SupplyDialect.Of(named.Choice(SupplyDialect.Names), _channel) : null;
    }

    public event Action? PoweringUp;

    public static Driver Driver { get; } = new(
        "scpi-supply",
        "A programmable power supply. Its output is switched off on every way out of a run.",
        [
            .. VisaAddress.Settings,
            new("maxVoltage", "The highest voltage that may be set.", Required: true),
            new("voltage", "The voltage with which each scenario begins. Default: as the supply stands."),
            new("currentLimit", "The current limit, which a scenario may only lower. Default: as the supply stands."),
            new("channel", "The output, on a supply with several."),
            new("dialect", "Default: by the instrument's identity.") { Choices = SupplyDialect.Names },
            new("settle", "The wait after a change. Default 500 ms."),
            new("voltageUncertainty", "Expanded uncertainty (k = 2) of the voltage. Default 30 mV."),
            new("currentUncertainty", "Expanded uncertainty (k = 2) of a measured current. Default 5 mA."),
        ],
        (entry, _) => new ScpiSupply(entry));

    public override bool HasHungUp => _scpi.HasHungUp;

    public override string Resource => _endpoint.Name;

    public bool? IsOn { get; private set; }

    public double Volts { get; private set; }

    public double LimitAmperes { get; private set; }

    public double VoltageUncertainty { get; }

    private SupplyDialect Dialect => _dialect ?? throw new InvalidOperationException("The supply is not open.");

    public override string Open(CancellationToken cancel)
    {
        string identity = _scpi.Identify(cancel);
        _dialect ??= SupplyDialect.Of(SupplyDialect.NameFor(identity), _channel);
        Select(cancel);
        Volts = _scpi.Number(Dialect.GetVoltage, cancel);
        LimitAmperes = _scpi.Number(Dialect.GetCurrent, cancel);
        IsOn = ReadOutput(cancel);
        if (IsOn == true && Volts > _maxVolts + SettingTolerance)
        {
            SwitchOff(cancel);
            throw new BenchException($"it was giving {Volts} V, above 'maxVoltage' ({_maxVolts} V), and has been switched off");
        }

        if (_usualLimitAmperes is null)
        {
            _usualLimitAmperes = _statedLimitAmperes ?? LimitAmperes;
            Restore(cancel);
        }

        return identity;
    }

    public void RequireAllowed(double volts)
    {
        if (volts < 0 || volts > _maxVolts + 1e-9)
        {
            throw new BenchException($"refused: {volts} V is not between 0 V and 'maxVoltage' ({_maxVolts} V)");
        }
    }

    public void Give(double volts, CancellationToken cancel)
    {
        RequireAllowed(volts);
        Select(cancel);
        Set(Dialect.SetVoltage, Dialect.GetVoltage, volts, cancel);
        Volts = volts;
        if (IsOn != true)
        {
            PoweringUp?.Invoke();
            Switch(on: true, cancel);
        }

        Deadline.Sleep(_settle, cancel);
        RequireVoltageHolds(cancel);
    }

    public void LimitCurrent(double amperes, CancellationToken cancel)
    {
        if (amperes > _statedLimitAmperes + 1e-9)
        {
            throw new BenchException($"refused: {amperes} A is above 'currentLimit' ({_statedLimitAmperes} A)");
        }

        Select(cancel);
        Set(Dialect.SetCurrent, Dialect.GetCurrent, amperes, cancel);
        LimitAmperes = amperes;
    }

    public void SwitchOff(CancellationToken cancel)
    {
        Select(cancel);
        Switch(on: false, cancel);
    }

    public void Restore(CancellationToken cancel)
    {
        if (_usualLimitAmperes is { } amperes && amperes != LimitAmperes)
        {
            LimitCurrent(amperes, cancel);
        }

        if (_usualVolts is { } volts && (volts != Volts || IsOn != true))
        {
            Give(volts, cancel);
        }
    }

    public Estimate MeasureAmperes(CancellationToken cancel)
    {
        if (IsOn != true)
        {
            throw new BenchException("its output is off; begin with 'Given the supply gives 3.3 V'");
        }

        Select(cancel);
        double amperes = _scpi.Number(Dialect.MeasureCurrent, cancel);
        RequireVoltageHolds(cancel);
        return new Estimate(amperes, _currentUncertainty);
    }

    public override void ConfirmScenario(CancellationToken cancel)
    {
        if (IsOn == true)
        {
            Select(cancel);
            RequireVoltageHolds(cancel);
        }
    }

    public override void Close() => _scpi.Disconnect();

    public override void EndRun()
    {
        try
        {
            // Without a dialect it never answered, and so was never switched on by us.
            if (_dialect is not null)
            {
                InsistOnOff();
            }
        }
        catch (BenchException e)
        {
            throw new BenchException($"its output may still be on; switch it off by hand: {e.Message}", e);
        }
        finally
        {
            _usualLimitAmperes = null;
            _scpi.Disconnect();
        }
    }

    private static string Fill(string command, object value) => string.Format(CultureInfo.InvariantCulture, command, value);

    private void InsistOnOff()
    {
        try
        {
            SwitchOff(CancellationToken.None);
        }
        catch (BenchException)
        {
            string?[] commands = [Dialect.Select, Fill(Dialect.SetOutput, "OFF")];
            _scpi.SendBlindly(commands.OfType<string>());
            SwitchOff(CancellationToken.None);
        }
    }

    // Someone at the front panel may have selected another channel meanwhile.
    private void Select(CancellationToken cancel)
    {
        // A new connection hides nothing here: a restart would show in the voltage, which is measured.
        if (_scpi.HasHungUp)
        {
            _scpi.Disconnect();
        }

        if (Dialect.Select is { } select)
        {
            _scpi.Send(select, cancel);
        }
    }

    private void Set(string command, string query, double value, CancellationToken cancel)
    {
        _scpi.Send(Fill(command, $"{value:0.######}"), cancel);
        double actual = _scpi.Number(query, cancel);
        if (Math.Abs(actual - value) > SettingTolerance)
        {
            throw new BenchException($"{query} gives {actual} where {value} was set");
        }
    }

    private void Switch(bool on, CancellationToken cancel)
    {
        string word = on ? "ON" : "OFF";
        IsOn = null;
        _scpi.Send(Fill(Dialect.SetOutput, word), cancel);
        IsOn = ReadOutput(cancel);
        if (IsOn != on)
        {
            throw new BenchException($"its output does not go {word}");
        }
    }

    private bool ReadOutput(CancellationToken cancel)
    {
        string reply = _scpi.Send(Dialect.GetOutput, cancel)!;
        return Dialect.IsOn(reply) ?? throw new BenchException($"the instrument answers {Dialect.GetOutput} with '{reply}'");
    }

    // In its current limit, a supply gives neither the stated voltage nor the current that the device would draw.
    private void RequireVoltageHolds(CancellationToken cancel)
    {
        double measured = _scpi.Number(Dialect.MeasureVoltage, cancel);
        if (Math.Abs(measured - Volts) > VoltageUncertainty + (MostSag * Volts))
        {
            throw new BenchException(
                $"it gives {measured} V where {Volts} V was set; it may be in its current limit of {LimitAmperes} A");
        }
    }
}
