using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.PskTcm;

/// <summary>The code that picks the coset.</summary>
internal enum CosetCode
{
    [Word("conv")]
    Convolutional,
    Block,
}

/// <summary>Where the decoder takes the bit from that selects the differential decoder.</summary>
internal enum SelectSource
{
    Reencoded,

    /// <summary>The nearest point, with no help from the code.</summary>
    Raw,
}

/// <summary>The device functions of psk-tcm: trellis-coded 8-PSK and 16-PSK with no phase ambiguity.</summary>
internal static class PskTcmSystem
{
    public static readonly Parameter<int> Order = Parameter.Choice("M", 8, 16);
    public static readonly Parameter<CosetCode> Code = Parameter.Choice<CosetCode>("code");
    public static readonly Parameter<int> Paths = Parameter.Choice("paths", 2, 1);
    public static readonly Parameter<SelectSource> Select = Parameter.Choice<SelectSource>("select");
    public static readonly Parameter<int> Depth = Parameter.Integer("depth", 63, 1, 1024);
    public static readonly Parameter<bool> Auto = Parameter.Flag("auto", true);

    public static readonly DeviceFunction<PskTcmModem> Encode = new("psk-tcm/encode", "Data bits to one label a symbol")
    {
        Input = StreamType.Bits,
        Output = StreamType.Symbols,
        Parameters = [Order, Code, Paths],
        Contract = PskTcmContracts.OfEncode,
        Handler = (modem, call) => new SymbolStream(modem.Encode(call.Bits, FormatOf(call), call.Get(Code), call.Get(Paths))),
    };

    public static readonly DeviceFunction<PskTcmModem> Map = new("psk-tcm/map", "Labels to points on the unit circle")
    {
        Input = StreamType.Symbols,
        Output = StreamType.Iq(),
        Parameters = [Order],
        Contract = PskTcmContracts.OfMap,
        Handler = (modem, call) => new IqStream(modem.Mapper.Map(call.SymbolsBelow(call.Get(Order)), FormatOf(call))),
    };

    public static readonly DeviceFunction<PskTcmModem> Sector = new(
        "psk-tcm/sector", "Each sample to the label of the point that starts its sector")
    {
        Input = StreamType.Iq(),
        Output = StreamType.Symbols,
        Parameters = [Order],
        Contract = PskTcmContracts.OfSector,
        Handler = (modem, call) => new SymbolStream(modem.SectorLabels(call.Iq, FormatOf(call))),
    };

    public static readonly DeviceFunction<PskTcmModem> Resolve = new(
        "psk-tcm/resolve", "Trellis decisions 2·g(m) + d to data bits")
    {
        Input = StreamType.Symbols,
        Output = StreamType.Bits,
        Parameters = [Order],
        Contract = PskTcmContracts.OfResolve,
        Handler = (modem, call) =>
        {
            var format = FormatOf(call);
            return new BitStream(modem.Resolve(call.SymbolsBelow(2 * format.PointsPerCoset), format));
        },
    };

    public static readonly DeviceFunction<PskTcmModem> Decode = new(
        "psk-tcm/decode", "One sample a symbol to data bits, aligned with the input")
    {
        Input = StreamType.Iq(),
        Output = StreamType.Bits,
        Parameters = [Order, Code, Paths, Select, Depth, Auto],
        Contract = PskTcmContracts.OfDecode,
        Handler = (modem, call) =>
        {
            var options = new DecoderOptions(call.Get(Code), call.Get(Paths), call.Get(Select), call.Get(Depth), call.Get(Auto));
            return new BitStream(modem.Decode(call.Iq, FormatOf(call), options));
        },
    };

    public static readonly DeviceFunction<PskTcmModem> Sync = new(
        "psk-tcm/sync", "One sample a symbol to the detector's growth[] and the rotator's steps[]")
    {
        Input = StreamType.Iq(),
        Output = StreamType.Message,
        Parameters = [Order, Auto],
        Contract = PskTcmContracts.OfSync,
        Handler = (modem, call) => new MessageStream(modem.SyncReport(call.Iq, FormatOf(call), call.Get(Auto))),
    };

    public static ModemSystem Definition { get; } =
        new("psk-tcm", [Encode, Map, Sector, Resolve, Decode, Sync], () => new PskTcmModem(), PskTcmFaults.All);

    private static PskTcmFormat FormatOf(FunctionCall call) => new(call.Get(Order));
}
