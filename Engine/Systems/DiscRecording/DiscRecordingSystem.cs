using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DiscRecording;

/// <summary>The device functions of disc-recording: address and data codes that share one clock.</summary>
internal static class DiscRecordingSystem
{
    private static readonly Parameter Code = Parameter.Choice("code", "fm", "gcr", "mfm", "3pm");
    private static readonly Parameter Pair = Parameter.Choice("pair", "A", "B");
    private static readonly Parameter Preamble = Parameter.Integer("P", 24, 0, 10_000);

    public static ModemSystem Definition { get; } = new(
        "disc-recording",
        [
            new("disc-recording/encode", "Data bits to cells", StreamType.Bits, StreamType.Bits, Code),
            new(
                "disc-recording/decode", "Cells to data bits and the list of illegal words", StreamType.Bits, StreamType.Message,
                Code),
            new("disc-recording/write", "Sectors to the cells of a track", StreamType.Message, StreamType.Bits, Pair, Preamble),
            new(
                "disc-recording/clock", "The pick-up's signal to cells and the loop's period", StreamType.Real(),
                StreamType.Message),
            new("disc-recording/read", "The pick-up's signal to sectors", StreamType.Real(), StreamType.Message, Pair, Preamble),
            new("disc-recording/append", "The pick-up's signal to the times at which to record a data field",
                StreamType.Real(), StreamType.Real(), Pair, Preamble, Parameter.Integer("address", 0, 0, ushort.MaxValue),
                Parameter.Text("payload", new string('0', 2 * SectorFormat.PayloadBytes), "64 bytes in hexadecimal")),
        ],
        () => new DiscRecordingModem(),
        DiscRecordingFaults.All);
}
