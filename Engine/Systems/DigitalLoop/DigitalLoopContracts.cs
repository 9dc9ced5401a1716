using System.Text.Json.Nodes;
using TestBench.Engine.Contracts;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.DigitalLoop.DigitalLoopSystem;

namespace TestBench.Engine.Systems.DigitalLoop;

/// <summary>What a device owes for each function of digital-loop.</summary>
internal static class DigitalLoopContracts
{
    private const int TimingSlackSamples = 2;

    private static readonly LoopFrame ExampleFrame = new(Word1: 0xA5, Word2: 0x3C, Signal1: 1, Signal2: 0);

    public static Circumstance BurstLevel { get; } = new("peak of a burst", "V");

    public static Circumstance BadParity { get; } = new("a burst with bad parity");

    public static Circumstance WrongLength { get; } = new("a burst of the wrong length");

    public static Contract OfModulate => new()
    {
        Demands = [.. WordsAt("[]"), Frames(4100, call => call.Message.Items().Length)],
        Freedoms = [Freedom.WordLength(fullScale: 1.25)],
        Example = new(new MessageStream(ExampleFrames(1)), []),
    };

    public static Contract OfDemodulate => new()
    {
        InputBits = 16,
        InputLength = 4100 * BurstModulator.SamplesPerFrame,
        Demands = [.. OfReceiver, Demand.Range(Circumstance.ClockError, -2000, 2000)],
        Freedoms = [Freedom.Of("late", $"`start` and `sync` may both be off by {TimingSlackSamples} samples", FoundLate)],
        Example = new(new RealStream(ExampleLine(1)), [], "the example of `modulate`"),
    };

    public static Contract OfMaster => new()
    {
        Demands =
        [
            .. OfReceiver,
            Demand.Range("receive slot", "", 0, 31, call => [.. BusOf(call.Arguments).Receive]),
            Demand.Range("transmit slot", "", 0, 31, call => [.. BusOf(call.Arguments).Transmit]),
            Demand.Each(Circumstance.Delay, 172, 180, 400),
            Frames(300, call => call.Message["bus"].Items().Length),
        ],
        Freedoms = [LateBursts],
        Example = new(ExampleForMaster(), [], "two frames, with the burst of the example of `modulate` in each"),
    };

    public static Contract OfSlave => new()
    {
        Demands =
        [
            .. OfReceiver,
            .. WordsAt("local[]"),
            Demand.Range(Circumstance.ClockError, -2000, 2000),
            Frames(300, call => call.Message["local"].Items().Length),
        ],
        Freedoms = [LateBursts],
        Example = new(ExampleForSlave(), [], "two frames, with the burst of the example of `modulate` in each"),
    };

    private static BurstFormat ExampleFormat => new(BurstLayout.FourWire, BurstParity.Even);

    private static Demand[] OfReceiver =>
    [
        Demand.Range(BurstLevel, 0.023, 1),
        Demand.Range(Circumstance.DcOffset, -0.5, 0.5),
        Demand.Noted(BadParity).ForEach([.. Layout.Landmarks]),
        Demand.Noted(WrongLength).ForEach([.. Layout.Landmarks]),
    ];

    private static Freedom LateBursts =>
        Freedom.Of("late", $"a burst may start up to {TimingSlackSamples} samples late", SentLate);

    private static Demand[] WordsAt(string path) =>
        [Demand.FieldFrom($"{path}.w1", 0, 255), Demand.FieldFrom($"{path}.w2", 0, 255)];

    private static Demand Frames(int count, Func<FunctionCall, int> countOf) =>
        Demand.Where($"{count} frames or more in one call", call => countOf(call) >= count);

    private static DataStream FoundLate(FunctionCall call, DataStream good)
    {
        static void Delay(JsonNode[] times) =>
            Array.ForEach(times, time => time.ReplaceWith(MessagePaths.NumberOf(time) + TimingSlackSamples));

        return MessagePaths.Changed(MessagePaths.Changed(good, "[].start", Delay), "[].sync", Delay);
    }

    private static MessageStream SentLate(FunctionCall call, DataStream good)
    {
        var answer = new JsonObject();
        foreach (var (name, value) in ((MessageStream)good).Json!.AsObject())
        {
            answer[name] = Message.Unpacked(value) is { } line
                ? Message.Packed(Padding.Slice<float>(line, -TimingSlackSamples, line.Length))
                : value?.DeepClone();
        }

        return new MessageStream(answer);
    }

    private static JsonArray ExampleFrames(int count) =>
        Message.List(Enumerable.Repeat(ExampleFrame, count).Select(ExampleFormat.ToJson));

    private static float[] ExampleLine(int frames) =>
        new DigitalLoopModem().Modulate(Enumerable.Repeat(ExampleFrame, frames), ExampleFormat);

    private static MessageStream ExampleForMaster()
    {
        var input = MasterBus.Write([new(1, 2, 0, 1), new(3, 4, 1, 1)], [0, 1], ExampleFormat, filler: () => 0);
        input["line_in"] = Message.Packed(ExampleLine(2));
        return new MessageStream(input);
    }

    private static MessageStream ExampleForSlave() =>
        new(new JsonObject { ["line_in"] = Message.Packed(ExampleLine(2)), ["local"] = ExampleFrames(2) });
}
