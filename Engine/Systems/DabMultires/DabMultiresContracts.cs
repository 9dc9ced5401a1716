using TestBench.Engine.Coding;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.DabMultires.DabMultiresSystem;

namespace TestBench.Engine.Systems.DabMultires;

/// <summary>What a device owes for each function of dab-multires.</summary>
internal static class DabMultiresContracts
{
    /// <summary>The place of the packets' bytes in the answer of <c>decode</c>.</summary>
    public const string PacketData = "packets[].data";

    // They fill 19 CIFs of profile 3A, after which the first packet has left both interleavers.
    private const int ExamplePackets = 57;
    private const string AlwaysSearching = "a receiver that searches although it need not gives the same bits";

    public static Contract OfEncode => new() { Example = new(ExampleStream(), [], $"{ExamplePackets} empty packets") };

    public static Contract OfModulate => new()
    {
        InputLength = 2 * ModeOne.FrameBits,
        Demands =
        [
            Demand.Range("spread", "", 0, 0.33, call => [call.Get(Spread)]).ForEach(Types),
            Demand.Where("a FIC of the caller's", call => call.Get(Fic) != "prbs"),
        ],
        Freedoms = [Freedom.WordLength(fullScale: 4)],
        Example = new(ExampleFrame(), [], "a frame of zeros, whose signal begins with the null symbol"),
    };

    public static Contract OfDemodulate => new()
    {
        OutputMayBeRounded = true,
        InputBits = 16,
        Values = [Spread.Is(0.05), Spread.Is(0.3)],
        InputLength = 2 * ModeOne.FrameSamples,
        Demands =
        [
            Demand.Range(Circumstance.Level, -20, 20).ForEach(Types),
            Demand.Each(Circumstance.LevelStep, -6),
            Demand.Range(Circumstance.Delay, 0, 190_000),
            Demand.Range(Circumstance.CarrierOffset, -31_500, 31_500),
            Demand.Range(Circumstance.ClockError, -20, 20).ForEach(OverlayKind.Is(OverlayType.Am)),
        ],
        Freedoms = [Freedom.Gain(), Freedom.Of("12-bit", "soft bits may be rounded to 12 bits of their peak", Rounded)],
        Exemptions =
        [
            new("ignores-sync", AlwaysSearching),
            new("mishandles-sync=false", AlwaysSearching),
            new("kept-state", "each frame has its own reference symbol, so a call before it changes none of its bits"),
        ],
        Example = new(ExampleSignal(), [], "the signal of the example of `modulate`"),
    };

    public static Contract OfDecode => new()
    {
        InputBits = 16,
        InputLength = 20 * InnerCode.CifBits,
        Demands = [Demand.Range(Circumstance.Level, -20, 20).ForEach(Profiles)],
        Freedoms = [HexCase.IsFreeAt(PacketData)],
        Example = new(ExampleSoftBits(), [], "the CIFs of the example of `encode`, as ±1"),
    };

    private static Setting[] Types => [.. OverlayKind.Landmarks];

    private static Setting[] Profiles => [.. Profile.Landmarks];

    private static DataStream Rounded(FunctionCall call, DataStream good)
    {
        const int LargestWord = 2047;
        float step = ((RealStream)good).Samples.DefaultIfEmpty().Max(Math.Abs) / LargestWord;
        return step > 0 ? good.Mapped((soft, _) => step * MathF.Round(soft.Real / step)) : good;
    }

    private static ByteStream ExampleStream()
    {
        byte[] empty = [OuterCode.SyncByte, .. new byte[TransportPacket.Length - 1]];
        return new ByteStream([.. Enumerable.Repeat(empty, ExamplePackets).SelectMany(packet => packet)]);
    }

    private static BitStream ExampleFrame() => new(new byte[ModeOne.FrameBits]);

    private static IqStream ExampleSignal()
    {
        var overlay = new Overlay(OverlayType.Am, Spread: 0.1);
        return new IqStream(new Modulator().Modulate(ExampleFrame().Bits, InnerCode.Prbs[..ModeOne.FicBits], overlay));
    }

    private static RealStream ExampleSoftBits()
    {
        byte[] cifs = new DabMultiresModem().Encode(ExampleStream().Bytes, ProtectionProfile.Of(ProtectionLevel.ThreeA));
        return new RealStream(Bits.ToSoft(cifs));
    }
}
