using System.Text.Json.Nodes;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.PmpAccess.PmpAccessSystem;

namespace TestBench.Engine.Systems.PmpAccess;

/// <summary>What a device owes for each function of pmp-access.</summary>
internal static class PmpAccessContracts
{
    private const string ExampleChannel = """{"type": 0, "f": 500, "Rs": 2048, "density": -60, "frames": 1}""";

    private const string ExampleNetwork = """
        {"sites": [{"x": 0, "y": 0}], "terminals": [{"id": 1, "x": 4, "y": 1, "site": 0, "sector": 1}]}
        """;

    public static Circumstance Lateness { get; } = new("delay", "symbols", IsZeroUnlessNoted: true);

    public static Circumstance Density { get; } = new("density", "dBm/Hz");

    public static Contract OfSelect => new()
    {
        Demands =
        [
            Demand.FieldOf("km", "2.6", "5.5", "6", "7.5", "10"),
            Demand.FieldOf("ci", "9.5", "12", "14", "14.5", "21"),
        ],
        Example = new(MessageOf("""{"km": 2, "ci": 13, "leak": -160}"""), []),
    };

    public static Contract OfPlan => new()
    {
        Demands =
        [
            Demand.FieldOf("terminals[].sector", "1", "2", "3", "4"),
            Demand.Range("sites", "", 1, 9, call => [call.Message["sites"].Items().Length]),
        ],
        Example = new(MessageOf(ExampleNetwork), []),
    };

    public static Contract OfPack => new()
    {
        Demands = [Demand.FieldFrom("[].rate", 0, 70_000, "kbit/s"), Demand.FieldOf("[].type", "0", "1", "2", "3", "4")],
        Example = new(MessageOf("""[{"id": 1, "rate": 2048, "type": 4}, {"id": 2, "rate": 64, "type": 0}]"""), []),
    };

    public static Contract OfModulate => new()
    {
        Demands =
        [
            Demand.Each("`type`", [0, 1, 2, 3, 4], call => OfEachChannel(call, "type")),
            Demand.Range("`Rs`", "kBd", 32, 4096, call => OfEachChannel(call, "Rs")),
            Demand.Range("`f`", "kHz", -3450, 3450, call => OfEachChannel(call, "f")),
            Demand.Range("`density`", "dBm/Hz", -110, -50, call => OfEachChannel(call, "density")),
        ],
        Freedoms = [Freedom.Phase(), Freedom.Padding(), ScaledWords.Of(12)],
        Example = new(new BitStream(ExampleData), [ChannelList.Read($"[{ExampleChannel}]")], "a frame of zeros"),
    };

    public static Contract OfDemodulate => new()
    {
        Values = [FrameCount.Is(1), FrameCount.Is(260)],
        Demands =
        [
            Demand.Each("`type`", [0, 1, 2, 3, 4], call => [call.Read(TunedChannel)["type"].Number()]),
            Demand.Range("`f`", "kHz", -3450, 3450, call => [call.Read(TunedChannel)["f"].Number()]),
            Demand.Range(Lateness, 0, 4),
            Demand.Range(Circumstance.CarrierOffsetPerSymbol, -1e-4, 1e-4),
            Demand.Range(Density, -140, -60),
        ],
        Example = new(ExampleSignal(), [TunedChannel.Read(ExampleChannel), FrameCount.Is(1)], "the output of the example above"),
    };

    private static byte[] ExampleData => new byte[LinkType.All[0].PayloadBits];

    private static MessageStream MessageOf(string json) => new(JsonNode.Parse(json));

    private static IEnumerable<double> OfEachChannel(FunctionCall call, string field) =>
        call.Read(ChannelList).Items().Select(entry => entry[field].Number());

    private static IqStream ExampleSignal()
    {
        var entry = new Message(JsonNode.Parse(ExampleChannel), "channel", cause => new InputException(cause));
        return new IqStream(new PmpAccessModem().Modulate(ExampleData, [entry]));
    }
}
