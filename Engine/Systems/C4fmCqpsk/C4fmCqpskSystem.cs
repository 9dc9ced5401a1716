using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.C4fmCqpsk;

/// <summary>The device functions of c4fm-cqpsk: one receiver for 4-level FM and π/4-DQPSK.</summary>
internal static class C4fmCqpskSystem
{
    private static readonly StreamType Iq = StreamType.Iq(AirInterface.SampleRateHz);
    private static readonly StreamType Real = StreamType.Real(AirInterface.SampleRateHz);

    public static ModemSystem Definition { get; } = new(
        "c4fm-cqpsk",
        [
            new("c4fm-cqpsk/tx", "Data bits to a C4FM or CQPSK signal", StreamType.Bits, Iq,
                Parameter.Choice("mode", "c4fm", "cqpsk"), Parameter.Real("alpha", 0.2, 0.05, 1)),
            new("c4fm-cqpsk/pattern", "A P25 test pattern's name and length to its bits", StreamType.Message, StreamType.Bits),
            new("c4fm-cqpsk/shape", "The C4FM transmitter's shaping filter", Real, Real),
            new("c4fm-cqpsk/if-filter", "The receiver's channel filter", Iq, Iq, Parameter.Choice("kind", "narrow", "wide")),
            new("c4fm-cqpsk/integrate-dump", "The filter after the discriminator", Real, Real,
                Parameter.Choice("kind", "box", "si")),
            new("c4fm-cqpsk/rx", "A signal of either mode to bits, or to soft symbols", Iq, StreamType.Bits,
                Parameter.Choice("IF", "narrow", "wide"), Parameter.Choice("integrator", "box", "si"),
                    Parameter.Flag("soft", false))
            {
                OutputFor = arguments => arguments.Flag("soft") ? StreamType.Real() : StreamType.Bits,
            },
        ],
        () => new C4fmCqpskModem(),
        C4fmCqpskFaults.All);
}
