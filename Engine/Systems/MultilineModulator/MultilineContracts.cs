using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.MultilineModulator.MultilineSystem;

namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>What a device owes for each function of multiline-modulator.</summary>
internal static class MultilineContracts
{
    /// <summary>The depth of a pipeline, in sample periods.</summary>
    public const int MostLatencySamples = 4;

    // Four seconds, which is beyond the wrap of a 16-bit count of samples.
    private const int LongestRunSamples = 72_000;

    private const string ExampleLines = """[[{"at": 0, "lcw": "v23", "data": "1"}], [{"at": 3, "lcw": "dtmf", "data": [6]}]]""";

    public static Contract OfFsk => new()
    {
        Freedoms = OfModulator,
        Example = new(new BitStream(Bits.Parse("10")), [AnyLcw.Is(Lcw.Bell202)]),
    };

    public static Contract OfDpsk => new() { Freedoms = OfModulator, Example = new(new BitStream(Bits.Parse("1000")), []) };

    public static Contract OfMf => new()
    {
        Values = [SymbolSamples.Is(1), SymbolSamples.Is(LongestRunSamples)],
        Demands =
        [
            Demand.Range("symbol", "", MfWord.Pause, MfWord.HighestSymbol, call => [call.Symbols.Min(), call.Symbols.Max()])
                .ForEach(AnyLcw.Is(Lcw.Dtmf), AnyLcw.Is(Lcw.Mf2)),
        ],
        Freedoms = OfModulator,
        Example = new(new SymbolStream([6, MfWord.Pause, 9]), [SymbolSamples.Is(4)]),
    };

    public static Contract OfMultiline => new()
    {
        Values = [SampleCount.Is(15), SampleCount.Is(LongestRunSamples)],
        Demands =
        [
            Demand.FieldOf("[][].lcw", [.. LineControlWord.All.Select(word => word.Name)]),
            Demand.FieldFrom("[][].at", 0, 70_001, "samples"),
            Demand.Where("a line with no write", call => call.Message.Items().Any(line => line.Items().Length == 0)),
            Demand.Where("fewer lines in the message than `n`", call => call.Message.Items().Length < call.Get(LineCount)),
        ],
        Freedoms = OfModulator,
        Example = new(new MessageStream(JsonNode.Parse(ExampleLines)), [LineCount.Is(2), SampleCount.Is(15)]),
    };

    public static Contract OfLineFilter => new()
    {
        Demands = [Demand.Range("sample", "", -1, 1, call => [call.Real.Min(), call.Real.Max()])],
        Freedoms =
        [
            Freedom.Of("late-and-cut", "the output may lag by one of its samples", (_, good) => good.Slice(-1, good.Length)),
            Freedom.WordLength(fullScale: 1),
        ],
        Example = new(new RealStream([1, 0]), []),
    };

    private static Freedom[] OfModulator => [Pipeline, Freedom.WordLength(fullScale: 1)];

    // The steps take this latency out as the answer arrives, since it counts in periods of all lines.
    private static Freedom Pipeline => new(
        FreedomKind.Other,
        MostLatencySamples,
        $"up to {MostLatencySamples} sample periods of silence may come first, and the answer may then end up to that much early",
        [
            new("late", (call, good) => Late(good, MostLatencySamples * LinesIn(call))),
            new("late-and-cut", (call, good) => good.Slice(-LinesIn(call), good.Length)),
        ]);

    /// <summary>How many values of the answer belong to one sample period.</summary>
    public static int LinesIn(FunctionCall call) => call.Function == Multiline ? call.Get(LineCount) : 1;

    private static DataStream Late(DataStream good, int count) => good.Slice(-count, good.Length + count);
}
