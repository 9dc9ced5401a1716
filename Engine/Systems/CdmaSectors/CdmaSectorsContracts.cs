using System.Text.Json.Nodes;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.CdmaSectors.CdmaSectorsSystem;

namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>What a device owes for each function of cdma-sectors.</summary>
internal static class CdmaSectorsContracts
{
    private const string ExampleAttenuation = "[[0, 30, 30, 30, 30, 30], [30, 6, 0, 30, 30, 30], [30, 30, 30, 0, 0, 0]]";

    private static readonly TrafficChannel ExampleChannel = new(Walsh: 9, Mask: 0x31800000009, Rate: 1200, Power: 0.8);

    public static Circumstance Paths { get; } = new("paths");

    public static Contract OfTransmit => new()
    {
        Values = [FrameCount.Is(1), FrameCount.Is(18)],
        Demands =
        [
            Demand.Range("`walsh`", "", 1, 63, call => OfEachChannel(call, "walsh")),
            Demand.Each("`rate`", [9600, 4800, 2400, 1200], call => OfEachChannel(call, "rate")),
            Demand.Where("channels of different rates", call => OfEachChannel(call, "rate").Distinct().Count() > 1),
        ],
        Freedoms = [Freedom.WordLength(fullScale: 8)],
        Example = new(new BitStream(ExampleData), [ChannelList.Is(new JsonArray(ExampleChannel.ToJson()))]),
    };

    public static Contract OfMatrix => new()
    {
        OutputMayBeRounded = true,
        InputBits = 16,
        Demands =
        [
            Demand.Each("beams", [6, 9], call => [MatrixSetting.Read(call).Beams])
                .ForEach(Direction.Is(MatrixDirection.Tx), Direction.Is(MatrixDirection.Rx)),
            Demand.Range("`delays`", "samples", 0, 1000, call => call.Read(Delays).Numbers()),
        ],
        Freedoms = [Freedom.WordLength(fullScale: 8, fewestBits: 16)],
        Example = new(new IqStream([1, new(0, 1), 0]), [Attenuation.Read(ExampleAttenuation), Delays.Read("[0, 0, 0, 0, 0, 0]")]),
    };

    public static Contract OfReceive => new()
    {
        Values = [FrameCount.Is(1), FrameCount.Is(18)],
        Demands =
        [
            Demand.Range(Circumstance.Delay, 0, 127),
            Demand.Range(Circumstance.CarrierOffset, -100, 100),
            Demand.Range(Circumstance.Level, -30, 20),
            Demand.Each(Paths, 1, 2, 3),
        ],
        Freedoms = [Freedom.Order("fingers"), Freedom.Of("scaled-soft", "the scale of `soft` is free", WithScaledSoft)],
        Example = new(ExampleSignal(), [BitRate.Is(1200)], "the output of the example of `transmit`"),
    };

    public static Contract OfCalibrate => new()
    {
        Demands = [Demand.Range(Circumstance.Level, -30, 20)],
        Example = new(new IqStream([1, new(0, 1), new(0, -1), 1, new(1, 1), 1]), []),
    };

    public static Contract OfFeedPanel => new()
    {
        Freedoms = [Freedom.WordLength(fullScale: 2.5)],
        Example = new(new IqStream([0, 0, 1]), []),
    };

    public static Contract OfControl => new()
    {
        Demands = [Demand.Range("beams", "", 1, SectorController.MostBeams, call => [call.Message.Items().Length])],
        Example = new(new MessageStream(Message.List([10, 10, 10, 10, 50, 50])), [Pool.Is(140)]),
    };

    private static byte[] ExampleData => Coding.Bits.FromHex("B4E1");

    private static IEnumerable<double> OfEachChannel(FunctionCall call, string field) =>
        call.Read(ChannelList).Items().Select(entry => entry[field].Number());

    private static DataStream WithScaledSoft(FunctionCall call, DataStream good)
    {
        const double Scale = 1000;
        return MessagePaths.Changed(good, "soft", lists =>
            lists[0].ReplaceWith(Message.List(lists[0].AsArray().Select(value => Scale * (double)value!))));
    }

    private static IqStream ExampleSignal() =>
        new(new SectorTransmitter().Send(offset: 0, frames: 1, pilotPower: 0.2, [new UserTraffic(ExampleChannel, ExampleData)]));
}
