using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DabMultires;

/// <summary>The device functions of dab-multires: a second data stream on top of DAB's DQPSK.</summary>
internal static class DabMultiresSystem
{
    private static readonly Parameter Profile = Parameter.Choice("profile", "3A", "4B");
    private static readonly Parameter Type = Parameter.Choice("type", "am", "psk", "qam");
    private static readonly Parameter Spread = Parameter.Real("d", 0.1, 0, 0.33);
    private static readonly StreamType Signal = StreamType.Iq(ModeOne.SampleRateHz);

    public static ModemSystem Definition { get; } = new(
        "dab-multires",
        [
            new("dab-multires/encode", "The transport packets of one stream to CIFs", StreamType.Bytes, StreamType.Bits, Profile),
            new("dab-multires/modulate", "For each frame, four CIFs of stream 1 and four of stream 2, to a mode I signal",
                StreamType.Bits, Signal, Type, Spread, Parameter.Text("FIC", "prbs", "prbs, or 2304 hexadecimal digits")),
            new("dab-multires/demodulate", "That signal to soft bits in the same order; positive means 0",
                Signal, StreamType.Real(), Type, Spread, Parameter.Flag("sync", true)),
            new("dab-multires/decode", "The soft bits of one stream to packets, each flagged good or not",
                StreamType.Real(), StreamType.Message, Profile),
        ],
        () => new DabMultiresModem(),
        DabMultiresFaults.All);
}
