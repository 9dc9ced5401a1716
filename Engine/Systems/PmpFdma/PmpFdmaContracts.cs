using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.PmpFdma.PmpFdmaSystem;

namespace TestBench.Engine.Systems.PmpFdma;

/// <summary>What a device owes for each function of pmp-fdma.</summary>
internal static class PmpFdmaContracts
{
    private const string ExampleData = "10110100";
    private const string ExampleChannel = """{"f": 500, "Rs": 4096, "G": 0, "modulation": "psk4", "bits": 8}""";

    private const string ExampleRequests = """
        [{"id": 1, "rate": 2048, "modulation": "qam16", "km": 2}, {"id": 2, "rate": 100, "modulation": "psk4", "km": 1}]
        """;

    public static Circumstance Lateness { get; } = new("delay", "symbols", IsZeroUnlessNoted: true);

    public static Contract OfAllocate => new()
    {
        Demands =
        [
            Demand.FieldOf("[].rate", "0", "64", "8192", "8256"),
            Demand.FieldOf("[].km", "0.49", "0.5", "5", "5.01"),
            Demand.FieldOf("[].modulation", [.. FdmaChannel.Modulations.Keys]),
            Demand.Range("requests", "", 0, 500, call => [call.Message.Items().Length]),
        ],
        Example = new(new MessageStream(JsonNode.Parse(ExampleRequests)), []),
    };

    public static Contract OfModulate => new()
    {
        OutputMayBeRounded = true,
        Demands =
        [
            Demand.Range("`Rs`", "kBd", 8, 8192, call => OfEachChannel(call, "Rs")),
            Demand.Range("`f`", "kHz", -8000, 8000, call => OfEachChannel(call, "f")),
            Demand.Range("`G`", "dB", -6, 14, call => OfEachChannel(call, "G")),
            Demand.Range("carriers", "", 1, 39, call => [call.Read(ChannelList).Items().Length]),
        ],
        Freedoms = [Freedom.Phase(), Freedom.Padding(), ScaledWords.Of(12)],
        Example = new(new BitStream(Bits.Parse(ExampleData)), [ChannelList.Read($"[{ExampleChannel}]")]),
    };

    public static Contract OfDemodulate => new()
    {
        InputBits = 16,
        Values = [BitCount.Is(1), BitCount.Is(140_000)],
        Demands =
        [
            Demand.Range("`Rs`", "kBd", 8, 8192, call => [call.Read(TunedChannel)["Rs"].Number()]),
            Demand.Range("`f`", "kHz", -8000, 8000, call => [call.Read(TunedChannel)["f"].Number()]),
            Demand.Range(Lateness, 0, 8),
            Demand.Range(Circumstance.CarrierOffsetPerSymbol, -5e-4, 5e-4),
            Demand.Range(Circumstance.Level, -20, 20),
        ],
        Example = new(ExampleSignal(), [TunedChannel.Read(ExampleChannel), BitCount.Is(8)], "the output of the example above"),
    };

    public static Contract OfTariff => new()
    {
        Demands = [Demand.FieldFrom("[].seconds", 0, 2_678_400, "s")],
        Example = new(new MessageStream(JsonNode.Parse($$"""[{"seconds": 60, "requests": {{ExampleRequests}}}]""")), []),
    };

    private static IEnumerable<double> OfEachChannel(FunctionCall call, string field) =>
        call.Read(ChannelList).Items().Where(entry => !entry[field].IsNull).Select(entry => entry[field].Number());

    private static IqStream ExampleSignal()
    {
        var entry = new Message(JsonNode.Parse(ExampleChannel), "channel", cause => new InputException(cause));
        return new IqStream(new PmpFdmaModem().Modulate(Bits.Parse(ExampleData), [entry]));
    }
}
