using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.QamTcm;

/// <summary>The device functions of qam-tcm: 128-QAM trellis coding from a punctured rate 1/2 code.</summary>
internal static class QamTcmSystem
{
    public static readonly Parameter<int> MetricBits = Parameter.Choice("metricBits", 0, 3, 4);
    public static readonly Parameter<bool> AtPassband = Parameter.Flag("passband", false);

    public static readonly DeviceFunction<QamTcmModem> Encode = new("qam-tcm/encode", "Six data bits to one label a1a2a3b1b2b3b4")
    {
        Input = StreamType.Bits,
        Output = StreamType.Symbols,
        Contract = QamTcmContracts.OfEncode,
        Handler = (modem, call) => new SymbolStream(modem.Encode(call.Bits)),
    };

    public static readonly DeviceFunction<QamTcmModem> Map = new(
        "qam-tcm/map", "Labels to points on odd integers, or to a real passband signal")
    {
        Input = StreamType.Symbols,
        Output = StreamType.Iq(),
        OutputFor = SignalType,
        Parameters = [AtPassband],
        Contract = QamTcmContracts.OfMap,
        Handler = (modem, call) =>
        {
            var points = modem.MapperPoints.Map(call.SymbolsBelow(LetterConstellation.Groups * LetterConstellation.Letters));
            return call.Get(AtPassband) ? new RealStream(Passband.Modulate(points)) : new IqStream(points);
        },
    };

    public static readonly DeviceFunction<QamTcmModem> Metrics = new("qam-tcm/metrics", "Each sample to its eight branch metrics")
    {
        Input = StreamType.Iq(),
        Output = StreamType.Real(),
        Parameters = [MetricBits],
        Contract = QamTcmContracts.OfMetrics,
        Handler = (modem, call) => new RealStream(modem.MetricsOf(call.Iq, call.Get(MetricBits))),
    };

    public static readonly DeviceFunction<QamTcmModem> Sector = new("qam-tcm/sector", "Each sample to its sector, 1 to 105")
    {
        Input = StreamType.Iq(),
        Output = StreamType.Symbols,
        Contract = QamTcmContracts.OfSector,
        Handler = (modem, call) => new SymbolStream(Array.ConvertAll(call.Iq, modem.Sectors.SectorOf)),
    };

    public static readonly DeviceFunction<QamTcmModem> Decide = new(
        "qam-tcm/decide", "Each pair of a sector and b1b2b3b4 to a1a2a3")
    {
        Input = StreamType.Symbols,
        Output = StreamType.Symbols,
        Contract = QamTcmContracts.OfDecide,
        Handler = (_, call) => new SymbolStream(QamTcmModem.Decide(call.Symbols)),
    };

    public static readonly DeviceFunction<QamTcmModem> Decode = new(
        "qam-tcm/decode", "One sample a symbol, or the passband signal, to data bits aligned with the input")
    {
        Input = StreamType.Iq(),
        InputFor = SignalType,
        Output = StreamType.Bits,
        Parameters = [MetricBits, AtPassband],
        Contract = QamTcmContracts.OfDecode,
        Handler = (modem, call) =>
        {
            var samples = call.Get(AtPassband) ? Passband.Demodulate(call.Real) : call.Iq;
            return new BitStream(modem.Decode(samples, call.Get(MetricBits)));
        },
    };

    public static ModemSystem Definition { get; } =
        new("qam-tcm", [Encode, Map, Metrics, Sector, Decide, Decode], () => new QamTcmModem(), QamTcmFaults.All);

    private static StreamType SignalType(Arguments arguments) => arguments.Get(AtPassband) ? StreamType.Real() : StreamType.Iq();
}
