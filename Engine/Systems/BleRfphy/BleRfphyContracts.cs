using System.Text.Json.Nodes;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.BleRfphy;

internal static class BleRfphyContracts
{
    private const string JudgedElsewhere = "the packets' rate and length are judged in `transmit`";
    private const string MovesTheTester = "such a fault would move the tester too; on a rig, the device then meets no signal";

    public static Contract Capabilities { get; } = new()
    {
        Freedoms =
        [
            Freedom.Of("short-packets", "its longest payloads may have from 37 to 255 octets", (_, _) =>
                (BleRfphyModem.Declared with { TransmitOctets = LeTest.BasicOctets, ReceiveOctets = 100 }).ToMessage()),
        ],
        Exemptions = [new("wrong:*", "a declaration chooses the limits, and has none of its own")],
        Example = new(Json("{}"), []),
    };

    public static Contract Transmit { get; } = new()
    {
        Freedoms =
        [
            Freedom.Latency(),
            Freedom.Of(
                "one-corner", "it may send as much as +10 dBm, 150 kHz high, with an index of 0.45 and a clock 50 ppm fast",
                Sent(new() { PowerDbm = 9.9, CarrierOffsetHz = 149e3, Modulator = new(0.451, ClockErrorPpm: 49) })),
            Freedom.Of(
                "other-corner", "it may send as little as −20 dBm, 150 kHz low, with an index of 0.55 and a clock 50 ppm slow",
                Sent(new() { PowerDbm = -19.9, CarrierOffsetHz = -149e3, Modulator = new(0.549, ClockErrorPpm: -49) })),
        ],
        Exemptions =
        [
            new("glitch-*", "the standard's filters and means let one wrong sample pass"),
            new("spur", "the spectrum is judged in `emissions`"),
            new("gain-*", "the power may lie anywhere in a range of 30 dB"),
            new("ignores-channel", MovesTheTester),
            new("mishandles-channel=*", MovesTheTester),
        ],
        Example = new(Json("""{"packets": 1}"""), [], "one packet, which stands in the middle of its interval"),
    };

    public static Contract Emissions { get; } = new()
    {
        Freedoms =
        [
            Freedom.Of(
                "three-spurs", "three bands may be as high as −20 dBm",
                Sent(new() { Spurs = [new(-7, -20.1), new(7, -20.1), new(20, -20.1)] })),
        ],
        Exemptions =
        [
            new("*length*", JudgedElsewhere),
            new("ignores-phy", JudgedElsewhere),
            new("mishandles-phy=*", JudgedElsewhere),
            new("wrong:*", "a band may have any level below its limit"),
            new(ContractCases.SecondCall, "one sweep already holds hundreds of packets"),
        ],
        Example = new(Json("{}"), [LeTest.ChannelParameter.Is(1)], "a carrier at 2404 MHz"),
    };

    public static Contract Receive { get; } = new()
    {
        Demands =
        [
            Demand.Range("the wanted level", "dBm", -70, -10, call => [Signal(call).LevelDbm]),
            Demand.Range("the carrier offset", "kHz", -100, 100, call => Signal(call).Dirts.Select(dirt => dirt.OffsetKHz)),
            Demand.Range("the modulation index", "", 0.45, 0.55, call => Signal(call).Dirts.Select(dirt => dirt.Index)),
            Demand.Range("the clock error", "ppm", -50, 50, call => Signal(call).Dirts.Select(dirt => dirt.ClockPpm)),
            Demand.Range("an interferer's offset", "MHz", -80, 81, call => Signal(call).Interferers.Select(OffsetMHz)),
            Demand.Where("two interferers at once", call => Signal(call).Interferers.Length == 2),
            Demand.Where("packets with a wrong CRC", call => Signal(call).SpoilsEverySecondCrc),
        ],
        Freedoms = [Freedom.Of("lossy", "it may lose three packets in ten of a long run", (_, good) => Thinned(good))],
        Exemptions = [new("ignores-*", MovesTheTester), new("mishandles-*", MovesTheTester)],
        Example = new(Json("""{"packets": 100, "level": -30, "wrongCrc": true}"""), []),
    };

    private static MessageStream Json(string text) => new(JsonNode.Parse(text));

    private static TesterSignal Signal(FunctionCall call) => TesterSignal.Read(call.Message);

    private static double OffsetMHz(Interferer interferer) => interferer.OffsetMHz;

    private static Func<FunctionCall, DataStream, DataStream> Sent(LeTransmitter transmitter) =>
        (call, _) => new BleRfphyModem { Transmitter = transmitter }.Run(call);

    private static MessageStream Thinned(DataStream good)
    {
        int received = (int)((MessageStream)good).Json!["received"]!;
        return new MessageStream(new JsonObject { ["received"] = received - (3 * (received / 10)) });
    }
}
