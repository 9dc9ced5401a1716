using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.DiscRecording;

internal enum CodeName
{
    Fm,

    [Word("gcr")]
    FourFive,
    Mfm,

    [Word("3pm")]
    ThreePm,
}

/// <summary>The codes of a track's addresses and of its data.</summary>
internal enum CodePair
{
    /// <summary>FM with the 4-5 code.</summary>
    [Word("A")]
    A,

    /// <summary>MFM with 3PM.</summary>
    [Word("B")]
    B,
}

/// <summary>The device functions of disc-recording: address and data codes that share one clock.</summary>
internal static class DiscRecordingSystem
{
    public static readonly Parameter<CodeName> Code = Parameter.Choice<CodeName>("code");
    public static readonly Parameter<CodePair> Pair = Parameter.Choice<CodePair>("pair");
    public static readonly Parameter<int> PreambleReversals = Parameter.Integer("P", 24, 0, 10_000);
    public static readonly Parameter<int> Address = Parameter.Integer("address", 0, 0, ushort.MaxValue);

    public static readonly Parameter<string> Payload =
        Parameter.Text("payload", new string('0', 2 * SectorFormat.PayloadBytes), "64 bytes in hexadecimal");

    public static readonly DeviceFunction<DiscRecordingModem> Encode = new("disc-recording/encode", "Data bits to cells")
    {
        Input = StreamType.Bits,
        Output = StreamType.Bits,
        Parameters = [Code],
        Contract = DiscRecordingContracts.OfEncode,
        Handler = (modem, call) => new BitStream(modem.Code(call.Get(Code)).Encode(call.Bits)),
    };

    public static readonly DeviceFunction<DiscRecordingModem> Decode = new(
        "disc-recording/decode", "Cells to data bits and the list of illegal words")
    {
        Input = StreamType.Bits,
        Output = StreamType.Message,
        Parameters = [Code],
        Contract = DiscRecordingContracts.OfDecode,
        Handler = (modem, call) => new MessageStream(modem.Decode(call.Bits, call.Get(Code))),
    };

    public static readonly DeviceFunction<DiscRecordingModem> Write = new(
        "disc-recording/write", "Sectors to the cells of a track")
    {
        Input = StreamType.Message,
        Output = StreamType.Bits,
        Parameters = [Pair, PreambleReversals],
        Contract = DiscRecordingContracts.OfWrite,
        Handler = (modem, call) => new BitStream(FormatOf(modem, call).WriteTrack(Sector.ListIn(call.Message))),
    };

    public static readonly DeviceFunction<DiscRecordingModem> Clock = new(
        "disc-recording/clock", "The pick-up's signal to cells and the loop's period")
    {
        Input = StreamType.Real(),
        Output = StreamType.Message,
        Contract = DiscRecordingContracts.OfClock,
        Handler = (modem, call) => new MessageStream(modem.ClockReport(call.Real)),
    };

    public static readonly DeviceFunction<DiscRecordingModem> Read = new("disc-recording/read", "The pick-up's signal to sectors")
    {
        Input = StreamType.Real(),
        Output = StreamType.Message,
        Parameters = [Pair, PreambleReversals],
        Contract = DiscRecordingContracts.OfRead,
        Handler = (modem, call) => new MessageStream(Sector.ToJson(modem.Read(call.Real, FormatOf(modem, call)))),
    };

    public static readonly DeviceFunction<DiscRecordingModem> Append = new(
        "disc-recording/append", "The pick-up's signal to the times at which to record a data field")
    {
        Input = StreamType.Real(),
        Output = StreamType.Real(),
        Parameters = [Pair, PreambleReversals, Address, Payload],
        Contract = DiscRecordingContracts.OfAppend,
        Handler = (modem, call) =>
        {
            byte[] payload = Bits.ToBytes(Bits.FromHex(call.Get(Payload)));
            return new RealStream(modem.Append(call.Real, FormatOf(modem, call), call.Get(Address), payload));
        },
    };

    public static ModemSystem Definition { get; } = new(
        "disc-recording", [Encode, Decode, Write, Clock, Read, Append], () => new DiscRecordingModem(), DiscRecordingFaults.All);

    private static SectorFormat FormatOf(DiscRecordingModem modem, FunctionCall call) =>
        modem.Format(call.Get(Pair), call.Get(PreambleReversals));
}
