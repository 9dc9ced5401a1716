using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.MultiresQam.MultiresQamSystem;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>What a device owes for each function of multires-qam.</summary>
internal static class MultiresQamContracts
{
    /// <summary>The place of the packets' bytes in the answer of <c>rx</c>.</summary>
    public const string PacketData = "frames[].layers[][].data";

    private const string ExampleLayout = "1/sub/1";
    private const string OwnMeans = "any means of recovering the carrier will do, if it follows as well as the one that is named";

    private static readonly int[] QamOrders = [16, 32, 64, 256];

    public static Contract OfMap => new()
    {
        Values = [Shift.Is(0.25), Shift.Is(14), FineStep.Is(0), FineStep.Is(3)],
        Excluded = OrdersOfQamAlone,
        Freedoms = [RoundedAtPeak(bits: 12), RoundedAtPeak(bits: 16)],
        Example = new(new BitStream(Bits.Parse("0110 1100")), [Shift.Is(1.5), Norm.Is(Scaling.None)]),
    };

    public static Contract OfDemap => new()
    {
        Values = [ShiftOrAuto.Is(0.25), ShiftOrAuto.Is(14), FineStep.Is(0), FineStep.Is(3)],
        Excluded = OrdersOfQamAlone,
        Demands =
        [
            Demand.Range(Circumstance.Level, -20, 20).ForEach(ShiftOrAuto.Is(null), Kind.Is(SignalKind.Fsk)),
            Demand.Each("streams read", [1, 2, 3, 4], call => [call.Get(Depth)]),
        ],
        Example = new(new IqStream([new(-2.4f, 2.1f), new(0.2f, 1.4f)]), [ShiftOrAuto.Is(1.5), Norm.Is(Scaling.None)]),
    };

    public static Contract OfTx => new()
    {
        Values = [Shift.Is(0.25), Shift.Is(6.5)],
        Demands = [Demand.Where("several frames in a call", HoldsSeveralFrames).ForEach(Profiles)],
        Freedoms =
        [
            Freedom.WordLength(fullScale: 2).With(Profile.Is(FrameProfile.SingleCarrier)),
            Freedom.WordLength(fullScale: 4).With(Profile.Is(FrameProfile.Tape)),
            Freedom.WordLength(fullScale: 16, fewestBits: 16).With(Profile.Is(FrameProfile.Ofdm)),
        ],
        Example = new(ExamplePacket(), [FrameLayout.Is(ExampleLayout)], "a packet that counts up, behind the unique word"),
    };

    public static Contract OfRx => new()
    {
        Excluded =
        [
            .. from profile in new[] { FrameProfile.Tape, FrameProfile.Ofdm }
               from carrier in new[] { CarrierSource.Slots, CarrierSource.SixteenthPower }
               select new Setting[] { Profile.Is(profile), Carrier.Is(carrier) },
        ],
        Demands =
        [
            Demand.Range(Circumstance.Level, -20, 20).ForEach(Profiles),
            Demand.Range(Circumstance.Delay, 0, 5000).ForEach(Profiles),
            Demand.Range(Circumstance.CarrierOffsetPerSymbol, -2e-4, 2e-4).ForEach(Carrier.Is(CarrierSource.Slots)),
            Demand.Range(Circumstance.CarrierOffsetPerSymbol, -1e-4, 1e-4).ForEach(Carrier.Is(CarrierSource.SixteenthPower)),
            Demand.Range(Circumstance.CarrierOffset, -6000, 6000).ForEach(Profile.Is(FrameProfile.Ofdm)),
        ],
        Freedoms = [HexCase.IsFreeAt(PacketData)],
        Exemptions = [new("mishandles-carrier=uw", OwnMeans)],
        Example = new(ExampleFrame(), [FrameLayout.Is(ExampleLayout)], "the frame of the example of `tx`"),
    };

    public static Contract OfVideo => new()
    {
        Values = [PictureSize.Is(4), PictureSize.Is(512)],
        Freedoms = [Freedom.WordLength(fullScale: 8, fewestBits: 16)],
        Example = new(new RealStream([.. Enumerable.Range(0, 16).Select(pixel => pixel / 4f)]), [PictureSize.Is(4)], "a ramp"),
    };

    public static Contract OfPlanSlots => new()
    {
        Demands =
        [
            Demand.FieldOf("calls[].cn", "9.99", "10", "16.99", "17", "22.99", "23").ForEach([.. Link.Landmarks]),
            Demand.FieldOf("calls[].maxM", "4", "8", "16", "32", "64", "256"),
            Demand.FieldOf("calls[].saver", "true", "false"),
        ],
        Example = new(ExampleCalls(), [Link.Is(LinkDirection.Up)]),
    };

    private static Setting[] Profiles => [.. Profile.Landmarks];

    private static Setting[][] OrdersOfQamAlone =>
    [
        .. from kind in new[] { SignalKind.Ask, SignalKind.Vsb, SignalKind.Fsk }
           from order in QamOrders
           select new Setting[] { Kind.Is(kind), Order.Is(order) },
    ];

    // The peak of a set depends on its scaling, so no one full scale serves all.
    private static Freedom RoundedAtPeak(int bits)
    {
        DataStream Round(FunctionCall call, DataStream good)
        {
            float step = good.AsComplex().Max(point => point.Magnitude) / ((1 << (bits - 1)) - 1);
            float RoundRail(float value) => step * MathF.Round(value / step);
            return good.Mapped((point, _) => new Complex32(RoundRail(point.Real), RoundRail(point.Imaginary)));
        }

        return Freedom.Of($"{bits}-bit", $"samples may be rounded to {bits} bits, with their peak at full scale", Round);
    }

    private static bool HoldsSeveralFrames(FunctionCall call) =>
        call.Input.Length > Layout.Parse(call.Get(FrameLayout)).Sum(layer => layer.Bytes);

    private static ByteStream ExamplePacket() => new([.. Enumerable.Range(0, TransportPacket.Length).Select(n => (byte)n)]);

    private static DataStream ExampleFrame()
    {
        var mode = new FrameMode(Order: 16, Shift: 1, SlotInterval: 0);
        var layout = Layout.Parse(ExampleLayout);
        return new MultiresQamModem().Transmit(ExamplePacket().Bytes, FrameProfile.SingleCarrier, layout, mode);
    }

    private static MessageStream ExampleCalls() => new(JsonNode.Parse("""
        {"calls": [{"cn": 20, "maxM": 64}, {"cn": 8, "maxM": 64}, {"cn": 25, "maxM": 64, "saver": true}]}
        """));
}
