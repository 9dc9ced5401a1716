using System.Text.Json.Nodes;
using TestBench.Drivers.Instruments;
using TestBench.Drivers.Instruments.Link;
using TestBench.Drivers.Simulators.Radio;
using TestBench.Engine;
using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Simulators;

/// <summary>The reference modems as a board with a Link port, and perhaps an antenna and mode pins.</summary>
internal sealed class SimulatedBoard(FunctionCatalog catalog, string? fault = null)
{
    private const string RateField = "@rate";

    private readonly Dictionary<string, IModem> _modems = [];

    public RfChannel? Antenna { get; init; }

    /// <summary>The level on the n-th mode pin. If given, the board reads these in place of a message's <c>pins</c>.</summary>
    public Func<int, bool>? ModePin { get; init; }

    public string Identity => $"{Instrument.SimulatorMark}: Link board{(fault is null ? "" : $" with the fault {fault}")}";

    public IEnumerable<string> Functions => catalog.Functions.Select(function => function.Name);

    /// <summary>The words in which it takes samples. Null for a board that asks for no compact streams.</summary>
    public string? SampleWords { get; init; } = "s8 s16 f32";

    /// <summary>What it answers to LIST.</summary>
    public IEnumerable<string> Entries =>
        SampleWords is null ? Functions : Functions.Append($"{LinkProfile.CompactEntry} * {SampleWords}");

    public bool IsTransmitting => Antenna?.FromDevice is not null;

    /// <summary>Accepts a call. The result turns its whole input into its whole output, both as Link carries them.</summary>
    public Func<byte[], byte[]> Begin(string name, KeyValuePair<string, string>[] fields, CallOptions options)
    {
        var function = catalog.Function(name);
        var parameters = fields.Where(field => !field.Key.StartsWith('@'));
        var arguments = function.Bind(parameters.Select(field => Setting.Typed(field.Key, field.Value)));
        double? rateHz = Array.Find(fields, field => field.Key == RateField).Value is { } rate ? Numbers.Parse(rate) : null;
        bool listens = options.HasFlag(CallOptions.FromAntenna), transmits = options.HasFlag(CallOptions.ToAntenna);
        if ((listens || transmits) && Antenna is null)
        {
            throw new InputException("this board has no antenna");
        }

        if (options.HasFlag(CallOptions.NewScenario))
        {
            _modems.Clear();
        }

        bool isCompact = options.HasFlag(CallOptions.Compact);
        var kind = function.InputType(arguments).Kind;
        DataStream Decode(byte[] bytes) =>
            isCompact ? CompactStreams.Decode(bytes, kind, "the input") : LinkStreams.Decode(bytes, kind, "the input");

        Antenna?.ForgetHeard();
        return bytes =>
        {
            var input = listens
                ? Antenna!.Heard(rateHz ?? throw new InputException($"{name} has no sample rate"))
                : Decode(bytes).WithDefaultRate(rateHz);
            var call = new FunctionCall(function, arguments, WithPins(input));
            var output = ModemFor(function.Suite).Run(call).WithDefaultRate(call.OutputType.SampleRateHz);
            if (!transmits)
            {
                bool mayRound = options.HasFlag(CallOptions.MayRound);
                return isCompact ? CompactStreams.EncodeOutput(output, mayRound) : LinkStreams.Encode(output);
            }

            Antenna!.DeviceSends(output is IqStream { SampleRateHz: not null } signal
                ? signal
                : throw new InputException($"{name} gives no signal"));
            return [];
        };
    }

    public void Stop() => Antenna?.DeviceStops();

    private IModem ModemFor(string suite) =>
        _modems.TryGetValue(suite, out var modem) ? modem : _modems[suite] = catalog.CreateModem(suite, fault);

    private DataStream WithPins(DataStream input)
    {
        if (ModePin is not null && input is MessageStream { Json: JsonObject message } && message["pins"] is JsonObject pins)
        {
            message["pins"] = new JsonObject(
                pins.Select((pin, n) => KeyValuePair.Create(pin.Key, (JsonNode?)(ModePin(n) ? 1 : 0))));
        }

        return input;
    }
}
