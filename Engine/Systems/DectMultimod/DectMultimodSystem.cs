using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DectMultimod;

/// <summary>The two embodiments of the transmitter.</summary>
internal enum Filtering
{
    /// <summary>A filter for each modulator, before the multiplexer.</summary>
    Split,

    /// <summary>One filter for all modulations.</summary>
    Single,
}

/// <summary>The device functions of dect-multimod: a burst that goes from GFSK to PSK with no jump of phase.</summary>
internal static class DectMultimodSystem
{
    public static readonly Parameter<string> Format =
        Parameter.Text("format", FrameFormat.Default, "gfsk, dqpsk or d8psk and a length, repeated");

    public static readonly Parameter<double> ModulationIndex = Parameter.Real("h", 0.5, 0.25, 0.75);
    public static readonly Parameter<Filtering> Filter = Parameter.Choice<Filtering>("filter");
    public static readonly Parameter<double> Gain = Parameter.Real("gain", 1, 0.01, 100);

    public static readonly DeviceFunction<DectMultimodModem> Map = new(
        "dect-multimod/map", "A frame's bits to one point a symbol")
    {
        Input = StreamType.Bits,
        Output = StreamType.Iq(),
        Parameters = [Format, ModulationIndex],
        Contract = DectMultimodContracts.OfMap,
        Handler = (modem, call) =>
            new IqStream(modem.Transmitter.Computer.Points(call.Bits, FormatOf(call), call.Get(ModulationIndex))),
    };

    public static readonly DeviceFunction<DectMultimodModem> Tx = new("dect-multimod/tx", "A frame's bits to a burst")
    {
        Input = StreamType.Bits,
        Output = Burst,
        Parameters = [Format, ModulationIndex, Filter],
        Contract = DectMultimodContracts.OfTx,
        Handler = (modem, call) =>
            new IqStream(modem.Transmit(call.Bits, FormatOf(call), call.Get(ModulationIndex), call.Get(Filter))),
    };

    public static readonly DeviceFunction<DectMultimodModem> Rx = new(
        "dect-multimod/rx", "A burst at an unknown time to its bits")
    {
        Input = Burst,
        Output = StreamType.Bits,
        Parameters = [Format, Gain],
        Contract = DectMultimodContracts.OfRx,
        Handler = (modem, call) => new BitStream(modem.Receiver.Decide(call.Iq, FormatOf(call), call.Get(Gain))),
    };

    public static readonly DeviceFunction<DectMultimodModem> RxSymbols = new(
        "dect-multimod/rx-symbols", "A burst to the samples that the detector sees")
    {
        Input = Burst,
        Output = StreamType.Iq(),
        Parameters = [Format, Gain],
        Contract = DectMultimodContracts.OfRxSymbols,
        Handler = (modem, call) => new IqStream(modem.Receiver.Symbols(call.Iq, FormatOf(call), call.Get(Gain))),
    };

    public static ModemSystem Definition { get; } =
        new("dect-multimod", [Map, Tx, Rx, RxSymbols], () => new DectMultimodModem(), DectMultimodFaults.All);

    private static StreamType Burst => StreamType.Iq(FrameFormat.SampleRateHz);

    public static FrameFormat FormatOf(FunctionCall call) => new(call.Get(Format));
}
