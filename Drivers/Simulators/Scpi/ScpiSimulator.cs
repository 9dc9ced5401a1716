using System.Text;
using TestBench.Drivers.Instruments;
using TestBench.Drivers.Transports;
using TestBench.Engine;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Simulators.Scpi;

/// <summary>An entry for an instrument's error queue.</summary>
internal sealed class ScpiException(int code, string text) : Exception($"{code},\"{text}\"");

/// <summary>What all simulated SCPI instruments share: common commands, the error queue and plain settings.</summary>
internal abstract class ScpiSimulator(string maker, string model)
{
    private const int QueueLength = 20;

    private readonly Lock _busy = new();
    private readonly List<string> _errors = [];
    private readonly Dictionary<string, (string Default, Func<string, string> Parse)> _settings = [];
    private readonly Dictionary<string, string> _values = [];

    /// <summary>Changes a reply, terminator included, on its way out: for imitating an instrument's quirks.</summary>
    public Func<string, byte[], byte[]> Quirk { get; set; } = (_, reply) => reply;

    /// <summary>Is shown each header, and may stall or throw. If it returns false, the command is lost.</summary>
    public Func<string, bool> Hears { get; set; } = _ => true;

    public void Serve(IByteChannel client, CancellationToken stop)
    {
        var reader = new ScpiCommandReader(client, stop);
        while (true)
        {
            var command = reader.Next();
            if (Hears(command.Header) && Answer(command, stop) is { } reply)
            {
                client.Write(Quirk(command.Header, [.. reply, (byte)'\n']));
            }
        }
    }

    public string Value(string header)
    {
        lock (_busy)
        {
            return _values.GetValueOrDefault(header) ?? _settings[header].Default;
        }
    }

    public double Number(string header) => Numbers.Parse(Value(header));

    protected static byte[] Text(string reply) => Encoding.ASCII.GetBytes(reply);

    protected static ScpiException Undefined() => new(-113, "Undefined header");

    /// <summary>Carries out a command that is no plain setting. Returns the reply, if it has one.</summary>
    protected abstract byte[]? Execute(ScpiCommand command, CancellationToken stop);

    protected virtual void Reset() => _values.Clear();

    /// <summary>Called after a client has changed a setting, for an instrument that couples others to it.</summary>
    protected virtual void Changed(string header)
    {
    }

    protected void Store(string header, string value) => _values[header] = value;

    protected void DefineNumber(string header, double initial, double min, double max, string unit) => _settings[header] = (
        $"{initial}",
        text => Numbers.ParseQuantity(text, unit) is var value && value >= min && value <= max
            ? $"{(double.IsNegative(value) ? "" : "+")}{value:E11}"
            : throw new ScpiException(-222, "Data out of range"));

    /// <summary>One of some words; the first is the initial one.</summary>
    protected void DefineChoice(string header, params string[] words) => _settings[header] = (
        words[0],
        text => words.FirstOrDefault(word => word == ScpiCommandReader.ShortForm(text.Replace(" ", "", StringComparison.Ordinal)))
            ?? throw new ScpiException(-224, "Illegal parameter value"));

    protected void DefineSwitch(string header, bool initial = false) => _settings[header] = (
        initial ? "1" : "0",
        text => text.ToUpperInvariant() switch
        {
            "ON" or "1" => "1",
            "OFF" or "0" => "0",
            _ => throw new ScpiException(-224, "Illegal parameter value"),
        });

    private byte[]? Answer(ScpiCommand command, CancellationToken stop)
    {
        lock (_busy)
        {
            try
            {
                return Dispatch(command, stop);
            }
            catch (Exception e) when (e is ScpiException or InputException)
            {
                _errors.Add(_errors.Count >= QueueLength - 1
                    ? "-350,\"Queue overflow\""
                    : e is ScpiException ? e.Message : "-104,\"Data type error\"");
                _errors.RemoveRange(Math.Min(QueueLength, _errors.Count), Math.Max(0, _errors.Count - QueueLength));
                return null;
            }
        }
    }

    private byte[]? Dispatch(ScpiCommand command, CancellationToken stop)
    {
        switch (command.Header)
        {
            case "" or "*WAI":
                return null;
            case "*IDN?":
                return Text($"{maker},{model} ({Instrument.SimulatorMark}),0,1.0");
            case "*OPC?":
                return Text("1");
            case "*CLS":
                _errors.Clear();
                return null;
            case "*RST":
                Reset();
                return null;
            case "SYST:ERR?" or "SYST:ERR:NEXT?":
                string oldest = _errors.FirstOrDefault("+0,\"No error\"");
                _errors.Remove(oldest);
                return Text(oldest);
            case [.. var header, '?'] when _settings.ContainsKey(header):
                return Text(Value(header));
            case var header when _settings.TryGetValue(header, out var setting):
                _values[header] = setting.Parse(command.Argument);
                Changed(header);
                return null;
            default:
                return Execute(command, stop);
        }
    }
}
