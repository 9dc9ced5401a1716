using TestBench.Engine.Coding;
using TestBench.Engine.Contracts;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.TdmaSubslots;

/// <summary>What a device owes for each function of tdma-subslots.</summary>
internal static class TdmaSubslotsContracts
{
    public static Circumstance Lateness { get; } = new("a burst's start after the nominal one", "bits");

    public static Circumstance UniqueWordErrors { get; } = new("errors in the unique word");

    public static Circumstance RepeatedWord { get; } = new("messages that repeat the 16-bit word");

    public static Contract OfBuild => new()
    {
        Demands =
        [
            Demand.FieldFrom("station", 0, Burst.Stations - 1),
            Demand.FieldOf("rate", "8", "16", "32"),
            Payloads,
        ],
        Example = new(new MessageStream(ExampleBurst.ToRequest()), []),
    };

    public static Contract OfReceive => new()
    {
        InputLength = Burst.FrameBits,
        Demands = [Demand.Each(Lateness, -5, -4, 4, 5), Demand.Each(UniqueWordErrors, 1, 2), Payloads],
        Example = new(ExampleFrame(), [], "a frame with the burst of the example of `build` in its first slot"),
    };

    private static Demand Payloads => Demand.Each(RepeatedWord, 0x0000, 0xFFFF, 0xEB90) with { Extent = "0000, FFFF and EB90" };

    private static Burst ExampleBurst => new(Station: 5, [Bits.FromHex("01234567"), .. new byte[]?[7]]);

    private static BitStream ExampleFrame()
    {
        var burst = ExampleBurst;
        byte[] bits = new SlaveStation().Build(burst.Station, burst.RateKbps, burst.Messages);
        return new BitStream(Padding.Slice<byte>(bits, -Burst.NominalStart, Burst.FrameBits));
    }
}
