using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using static TestBench.Engine.Systems.DiscRecording.DiscRecordingSystem;

namespace TestBench.Engine.Systems.DiscRecording;

/// <summary>What a device owes for each function of disc-recording.</summary>
internal static class DiscRecordingContracts
{
    // Beyond the wrap of a 16-bit count of cells.
    private const int LongestSignalSamples = (DataSeparator.SamplesPerCell << 16) + 1;
    private const int ExampleAddress = 258;

    public static Circumstance Speed { get; } = new("speed error", "%");

    public static Circumstance Jitter { get; } = new("jitter", "cells rms");

    public static Circumstance WrongAddressBit { get; } = new("an address with a wrong bit");

    public static Circumstance WrongPayloadBit { get; } = new("a payload with a wrong bit");

    public static Circumstance DisplacedField { get; } = new("a data field up to 6 cells early or 14 late");

    public static Contract OfEncode => new()
    {
        Demands = [Demand.Each("first bit", [0, 1], call => [.. call.Bits.Take(1)]).ForEach(Code.Is(CodeName.Mfm))],
        Example = new(new BitStream(Bits.Parse("1011 0000 1110")), [Code.Is(CodeName.FourFive)]),
    };

    public static Contract OfDecode => new()
    {
        // 2^16 words of the 4-5 code.
        InputLength = (5 << 16) + 5,
        Freedoms = [Freedom.Order("illegalWords")],
        Example = new(new BitStream(Bits.Parse("01011 11111 01110")), [Code.Is(CodeName.FourFive)]),
    };

    public static Contract OfWrite => new()
    {
        Values = [PreambleReversals.Is(0), PreambleReversals.Is(300)],
        Demands =
        [
            Demand.FieldFrom("[].address", 0, ushort.MaxValue),
            Demand.Where("a blank data field", call => call.Message.Items().Any(sector => sector["payload"].IsNull))
                .ForEach(Pairs),
        ],
        Example = new(new MessageStream(Sector.ToJson([new Sector(ExampleAddress, Payload: null)])), []),
    };

    public static Contract OfClock => new()
    {
        InputLength = LongestSignalSamples,
        Demands = [Demand.Range(Speed, -5, 5), Demand.Range(Circumstance.Level, -20, 20)],
        Example = new(ExampleSignal(payload: null), [], "the track of the example of `write`"),
    };

    public static Contract OfRead => new()
    {
        InputBits = 16,
        Values = Preambles,
        InputLength = LongestSignalSamples,
        Demands =
        [
            Demand.Range(Speed, -5, 5).ForEach(Pair.Is(CodePair.A)),
            Demand.Range(Speed, -1.5, 1.5).ForEach(Pair.Is(CodePair.B)),
            Demand.Range(Jitter, 0, 0.12).ForEach(Pairs),
            Demand.Range(Circumstance.Level, -20, 20),
            Demand.Noted(WrongAddressBit).ForEach(Pairs),
            Demand.Noted(WrongPayloadBit).ForEach(Pairs),
            Demand.Noted(DisplacedField).ForEach(Pairs),
        ],
        Freedoms = [Freedom.Of("lower-case", "hexadecimal digits may be in lower case", InLowerCase)],
        Example = new(ExampleSignal([.. Enumerable.Range(0, SectorFormat.PayloadBytes).Select(n => (byte)n)]), [], "one sector"),
    };

    public static Contract OfAppend => new()
    {
        Values = Preambles,
        InputLength = LongestSignalSamples,
        Demands =
        [
            Demand.Range(Speed, -5, 5).ForEach(Pair.Is(CodePair.A)),
            Demand.Range(Speed, -1.5, 1.5).ForEach(Pair.Is(CodePair.B)),
            Demand.Range(Circumstance.Level, -20, 20),
            Demand.Noted(WrongAddressBit).ForEach(Pairs),
        ],
        Example = new(ExampleSignal(payload: null), [Address.Is(ExampleAddress)], "the track of the example of `write`"),
    };

    private static Setting[] Preambles => [PreambleReversals.Is(8), PreambleReversals.Is(300)];

    private static Setting[] Pairs => [.. Pair.Landmarks];

    private static DataStream InLowerCase(FunctionCall call, DataStream good)
    {
        static void Lower(JsonNode payload) => payload.ReplaceWith(payload.GetValue<string>().ToLowerInvariant());

        return MessagePaths.Changed(good, "[].payload", payloads => Array.ForEach(payloads, Lower));
    }

    private static RealStream ExampleSignal(byte[]? payload)
    {
        var format = new DiscRecordingModem().Format(CodePair.A, preambleReversals: 24);
        byte[] cells = format.WriteTrack([new Sector(ExampleAddress, payload)]);
        var playback = new Playback(Speed: 0, JitterCells: 0) { SpliceCells = 0 };
        var random = new SeededRandom(0);
        double[] places = playback.Places(cells, format, random);
        return new RealStream(playback.PlayWithoutNoise(places, cells.Length, format.Pair, random));
    }
}
