using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.TdmaSubslots;

/// <summary>The device functions of tdma-subslots: a 64 kbit/s burst area shared among slower terminals.</summary>
internal static class TdmaSubslotsSystem
{
    public static readonly DeviceFunction<TdmaSubslotsModem> Build = new(
        "tdma-subslots/build", "A station's messages to one burst; no bits if it refuses them")
    {
        Input = StreamType.Message,
        Output = StreamType.Bits,
        Contract = TdmaSubslotsContracts.OfBuild,
        Handler = (modem, call) => new BitStream(modem.Build(call.Message)),
    };

    public static readonly DeviceFunction<TdmaSubslotsModem> Receive = new(
        "tdma-subslots/receive", "One frame to the messages of its four slots")
    {
        Input = StreamType.Bits,
        Output = StreamType.Message,
        Contract = TdmaSubslotsContracts.OfReceive,
        Handler = (modem, call) => new MessageStream(modem.Master.Receive(call.Bits)),
    };

    public static ModemSystem Definition { get; } =
        new("tdma-subslots", [Build, Receive], () => new TdmaSubslotsModem(), TdmaSubslotsFaults.All);
}
