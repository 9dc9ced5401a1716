using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.TdmaSubslots;

/// <summary>The device functions of tdma-subslots: a 64 kbit/s burst area shared among slower terminals.</summary>
internal static class TdmaSubslotsSystem
{
    public static ModemSystem Definition { get; } = new(
        "tdma-subslots",
        [
            new("tdma-subslots/build", "A station's messages to one burst; no bits if it refuses them", StreamType.Message,
                StreamType.Bits),
            new("tdma-subslots/receive", "One frame to the messages of its four slots", StreamType.Bits, StreamType.Message),
        ],
        () => new TdmaSubslotsModem(),
        TdmaSubslotsFaults.All);
}
