using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DectMultimod;

/// <summary>The device functions of dect-multimod: a burst that goes from GFSK to PSK with no jump of phase.</summary>
internal static class DectMultimodSystem
{
    private static readonly StreamType Burst = StreamType.Iq(FrameFormat.SampleRateHz);
    private static readonly Parameter Format =
        Parameter.Text("format", FrameFormat.Default, "gfsk, dqpsk or d8psk and a length, repeated");
    private static readonly Parameter Index = Parameter.Real("h", 0.5, 0.25, 0.75);
    private static readonly Parameter Gain = Parameter.Real("gain", 1, 0.01, 100);

    public static ModemSystem Definition { get; } = new(
        "dect-multimod",
        [
            new("dect-multimod/map", "A frame's bits to one point a symbol", StreamType.Bits, StreamType.Iq(), Format, Index),
            new("dect-multimod/tx", "A frame's bits to a burst", StreamType.Bits, Burst,
                Format, Index, Parameter.Choice("filter", "split", "single")),
            new("dect-multimod/rx", "A burst at an unknown time to its bits", Burst, StreamType.Bits, Format, Gain),
            new("dect-multimod/rx-symbols", "A burst to the samples that the detector sees", Burst, StreamType.Iq(), Format,
                Gain),
        ],
        () => new DectMultimodModem(),
        DectMultimodFaults.All);
}
