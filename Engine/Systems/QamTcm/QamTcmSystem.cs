using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.QamTcm;

/// <summary>The device functions of qam-tcm: 128-QAM trellis coding from a punctured rate 1/2 code.</summary>
internal static class QamTcmSystem
{
    private static readonly Parameter MetricBits = Parameter.Choice("metricBits", 0, 3, 4);
    private static readonly Parameter AtPassband = Parameter.Flag("passband", false);

    public static ModemSystem Definition { get; } = new(
        "qam-tcm",
        [
            new("qam-tcm/encode", "Six data bits to one label a1a2a3b1b2b3b4", StreamType.Bits, StreamType.Symbols),
            new("qam-tcm/map", "Labels to points on odd integers, or to a real passband signal",
                StreamType.Symbols, StreamType.Iq(), AtPassband) { OutputFor = SignalType },
            new("qam-tcm/metrics", "Each sample to its eight branch metrics", StreamType.Iq(), StreamType.Real(), MetricBits),
            new("qam-tcm/sector", "Each sample to its sector, 1 to 105", StreamType.Iq(), StreamType.Symbols),
            new("qam-tcm/decide", "Each pair of a sector and b1b2b3b4 to a1a2a3", StreamType.Symbols, StreamType.Symbols),
            new("qam-tcm/decode", "One sample a symbol, or the passband signal, to data bits aligned with the input",
                StreamType.Iq(), StreamType.Bits, MetricBits, AtPassband) { InputFor = SignalType },
        ],
        () => new QamTcmModem(),
        QamTcmFaults.All);

    private static StreamType SignalType(Arguments arguments) => arguments.Flag("passband") ? StreamType.Real() : StreamType.Iq();
}
