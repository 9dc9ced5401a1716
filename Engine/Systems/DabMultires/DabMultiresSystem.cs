using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DabMultires;

/// <summary>The device functions of dab-multires: a second data stream on top of DAB's DQPSK.</summary>
internal static class DabMultiresSystem
{
    public static readonly Parameter<ProtectionLevel> Profile = Parameter.Choice<ProtectionLevel>("profile");
    public static readonly Parameter<OverlayType> OverlayKind = Parameter.Choice<OverlayType>("type");
    public static readonly Parameter<double> Spread = Parameter.Real("d", 0.1, 0, 0.33);
    public static readonly Parameter<string> Fic = Parameter.Text("FIC", "prbs", "prbs, or 2304 hexadecimal digits");
    public static readonly Parameter<bool> Sync = Parameter.Flag("sync", true);

    public static readonly DeviceFunction<DabMultiresModem> Encode = new(
        "dab-multires/encode", "The transport packets of one stream to CIFs")
    {
        Input = StreamType.Bytes,
        Output = StreamType.Bits,
        Parameters = [Profile],
        Contract = DabMultiresContracts.OfEncode,
        Handler = (modem, call) => new BitStream(modem.Encode(call.Bytes, ProfileOf(call))),
    };

    public static readonly DeviceFunction<DabMultiresModem> Modulate = new(
        "dab-multires/modulate", "For each frame, four CIFs of stream 1 and four of stream 2, to a mode I signal")
    {
        Input = StreamType.Bits,
        Output = StreamType.Iq(ModeOne.SampleRateHz),
        Parameters = [OverlayKind, Spread, Fic],
        Contract = DabMultiresContracts.OfModulate,
        Handler = (modem, call) => new IqStream(modem.Modulator.Modulate(call.Bits, FicOf(call), OverlayOf(call))),
    };

    public static readonly DeviceFunction<DabMultiresModem> Demodulate = new(
        "dab-multires/demodulate", "That signal to soft bits in the same order; positive means 0")
    {
        Input = StreamType.Iq(ModeOne.SampleRateHz),
        Output = StreamType.Real(),
        Parameters = [OverlayKind, Spread, Sync],
        Contract = DabMultiresContracts.OfDemodulate,
        Handler = (modem, call) => new RealStream(modem.Demodulate(call.Iq, OverlayOf(call), call.Get(Sync))),
    };

    public static readonly DeviceFunction<DabMultiresModem> Decode = new(
        "dab-multires/decode", "The soft bits of one stream to packets, each flagged good or not")
    {
        Input = StreamType.Real(),
        Output = StreamType.Message,
        Parameters = [Profile],
        Contract = DabMultiresContracts.OfDecode,
        Handler = (modem, call) => new MessageStream(modem.Decode(call.Real, ProfileOf(call))),
    };

    public static ModemSystem Definition { get; } =
        new("dab-multires", [Encode, Modulate, Demodulate, Decode], () => new DabMultiresModem(), DabMultiresFaults.All);

    public static ProtectionProfile ProfileOf(FunctionCall call) => ProtectionProfile.Of(call.Get(Profile));

    private static Overlay OverlayOf(FunctionCall call) => new(call.Get(OverlayKind), call.Get(Spread));

    private static byte[] FicOf(FunctionCall call)
    {
        string text = call.Get(Fic);
        byte[] bits = text == "prbs" ? InnerCode.Prbs[..ModeOne.FicBits] : Coding.Bits.FromHex(text);
        if (bits.Length != ModeOne.FicBits)
        {
            throw new InputException($"the FIC holds {ModeOne.FicBits} bits, which are {ModeOne.FicBits / 4} hexadecimal digits");
        }

        return bits;
    }
}
