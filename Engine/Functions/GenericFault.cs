using System.Text.Json;
using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Statistics;

namespace TestBench.Engine.Functions;

/// <summary>A way in which any function of any device can break. It spoils the answers of a good modem.</summary>
internal sealed class GenericFault(string name, string description, Func<FunctionCall, DataStream, DataStream> spoil)
{
    public static IReadOnlyList<GenericFault> All { get; } =
    [
        new("silence", "Answers with nothing", (_, good) => Shorten(good, 0)),
        new("constant", "Answers with zeros, at the right length", (_, good) => Zeros(good)),
        new("echo", "Answers with its input", (call, good) => Echo(call.Input, good)),
        new("truncation", "Drops the second half of its answer", (_, good) => Shorten(good, 0.5)),
        new("noise", "Answers with random values, at the right length", (_, good) => Noise(good, new SeededRandom(good.Length))),
    ];

    public string Name => name;

    public string Description => description;

    /// <summary>The name of this fault confined to one function, such as <c>echo@psk-tcm/map</c>.</summary>
    public string NameIn(DeviceFunction function) => $"{name}@{function.Name}";

    /// <summary>The faulty modem, if <paramref name="fault"/> names this fault, in all functions or in one.</summary>
    public IModem? Wrap(Func<IModem> createGood, string? fault)
    {
        string[] parts = fault?.Split('@') ?? [];
        if (parts.FirstOrDefault() != name)
        {
            return null;
        }

        string? onlyIn = parts.ElementAtOrDefault(1);
        return createGood().ChangingAnswers(function => onlyIn is null || function.Name == onlyIn, spoil);
    }

    private static DataStream Shorten(DataStream good, double fraction)
    {
        int kept = (int)(good.Length * fraction);
        return good switch
        {
            BitStream s => new BitStream(s.Bits[..kept]),
            SymbolStream s => new SymbolStream(s.Symbols[..kept]),
            ByteStream s => new ByteStream(s.Bytes[..kept]),
            RealStream s => s with { Samples = s.Samples[..kept] },
            IqStream s => s with { Samples = s.Samples[..kept] },
            _ => new MessageStream(null), // half a JSON text is no message at all
        };
    }

    private static DataStream Zeros(DataStream good) => good is MessageStream message
        ? new MessageStream(ReplaceValues(message.Json, () => 0))
        : FromNumbers(new float[good.Length], good);

    private static DataStream Noise(DataStream good, SeededRandom random) => good switch
    {
        BitStream => new BitStream(random.Bits(good.Length)),
        SymbolStream s => new SymbolStream(random.Symbols(good.Length, Math.Max(2, s.Symbols.DefaultIfEmpty().Max() + 1))),
        ByteStream => new ByteStream(random.Bytes(good.Length)),
        RealStream s => s with { Samples = Awgn.Apply(new float[s.Length], noisePower: 1, random) },
        IqStream s => s with { Samples = Awgn.Apply(new Complex32[s.Length], noisePower: 2, random) },
        _ => new MessageStream(ReplaceValues(((MessageStream)good).Json, () => random.Next(1000))),
    };

    // Where input and output differ in kind, the input's values come back in the output's clothes.
    private static DataStream Echo(DataStream input, DataStream good) => input.Kind == good.Kind ? input : FromNumbers(
        input switch
        {
            BitStream s => [.. s.Bits.Select(bit => (float)bit)],
            SymbolStream s => [.. s.Symbols.Select(symbol => (float)symbol)],
            ByteStream s => [.. s.Bytes.Select(value => (float)value)],
            RealStream s => s.Samples,
            IqStream s => [.. s.Samples.Select(sample => sample.Real)],
            _ => [.. (((MessageStream)input).Json?.ToJsonString() ?? "").Select(letter => (float)letter)],
        },
        good);

    private static DataStream FromNumbers(float[] values, DataStream like) => like switch
    {
        BitStream => new BitStream([.. values.Select(value => (byte)(value > 0 ? 1 : 0))]),
        SymbolStream => new SymbolStream([.. values.Select(value => (int)value)]),
        ByteStream => new ByteStream([.. values.Select(value => (byte)value)]),
        RealStream s => s with { Samples = values },
        IqStream s => s with { Samples = [.. values.Select(value => new Complex32(value, 0))] },
        _ => new MessageStream(new JsonArray([.. values.Take(100).Select(value => (JsonNode)(int)value)])),
    };

    private static JsonNode? ReplaceValues(JsonNode? node, Func<int> next) => node switch
    {
        null => null,
        JsonObject fields =>
            new JsonObject(fields.Select(field => KeyValuePair.Create(field.Key, ReplaceValues(field.Value, next)))),
        JsonArray items => new JsonArray([.. items.Select(item => ReplaceValues(item, next))]),
        _ when Message.Unpacked(node) is { } samples => Message.Packed(Array.ConvertAll(samples, _ => (float)next())),
        _ => node.GetValueKind() switch
        {
            JsonValueKind.Number => JsonNode.Parse($"{next()}"),
            JsonValueKind.String => string.Concat(node.ToString().Select(_ => next() % 2)),
            _ => next() % 2 == 1,
        },
    };
}
