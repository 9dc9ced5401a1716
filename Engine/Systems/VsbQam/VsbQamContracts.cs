using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.VsbQam.VsbQamSystem;

namespace TestBench.Engine.Systems.VsbQam;

/// <summary>What a device owes for each function of vsb-qam.</summary>
internal static class VsbQamContracts
{
    private const string ExamplePayload = "0010 1101 1000";
    private const int ExampleTraining = 32;

    public static Contract OfModulate => new()
    {
        // 2^16 symbols of 16-QAM.
        InputLength = (4 << 16) + 4,
        Freedoms = [Freedom.WordLength(fullScale: 10)],
        Example = new(new BitStream(Bits.Parse(ExamplePayload)), [SamplesPerSymbol.Is(1)], "a burst of 13 symbols"),
    };

    public static Contract OfLookup => new()
    {
        Demands =
        [
            Demand.FieldOf("rail", "I", "Q"),
            Demand.FieldFrom("level", -TableLookup.PeakLevel, TableLookup.PeakLevel),
            Demand.FieldOf("prev", "-3", "-1", "1", "3"),
        ],
        Freedoms = [Freedom.Order("pairs")],
        Example = new(new MessageStream(new JsonObject { ["rail"] = "I", ["level"] = -4, ["prev"] = -3 }), []),
    };

    public static Contract OfDecode => new()
    {
        Demands =
        [
            Demand.Range("level of I", "", -12, 12, call => call.Iq.Select(level => (double)level.Real)).ForEach(Orders),
            Demand.Where("a level halfway between two whole numbers", HoldsTie).ForEach(Orders),
        ],
        Example = new(
            new IqStream([new(4, 5), new(6, -6), new(-6, -6), new(-6, 6)]),
            [State.Is(Message.List([1, 1, 3, 3]))],
            "the first levels of a preamble"),
    };

    public static Contract OfReceive => new()
    {
        // 2^16 symbols.
        InputLength = (4 << 16) + 4,
        Demands =
        [
            Demand.Range(Circumstance.Level, -20, 20).ForEach(Orders),
            Demand.Range(Circumstance.Delay, -2, 2).ForEach(Orders),
            Demand.Range(Circumstance.Rotation, -135, 180),
            Demand.Each(Circumstance.CarrierOffsetPerSymbol, -1e-5, 1e-5).ForEach(Orders),
        ],
        Example = new(ExampleBurst(), [ReceivedTraining.Is(ExampleTraining)], $"a burst with the payload {ExamplePayload}"),
    };

    private static Setting[] Orders => [Order.Is(16), Order.Is(4)];

    private static bool HoldsTie(FunctionCall call) => call.Iq.Any(level => Math.Abs(level.Real % 1) == 0.5f);

    private static IqStream ExampleBurst()
    {
        var symbols = new BurstFormat(16).Burst(Bits.Parse(ExamplePayload), ExampleTraining);
        return new IqStream(new SidebandFilters().Shape(symbols, samplesPerSymbol: 4));
    }
}
