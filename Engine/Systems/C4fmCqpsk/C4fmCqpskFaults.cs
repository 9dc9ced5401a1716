using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.C4fmCqpsk.AirInterface;

namespace TestBench.Engine.Systems.C4fmCqpsk;

/// <summary>Mistakes that an implementer of WO 94/00943 could make, and ways in which a radio drifts.</summary>
internal static class C4fmCqpskFaults
{
    public static SeededFault[] All { get; } =
    [
        new("no-shaper", "Leaves the shaping filter out", ["CFM-01", "CFM-02", "CFM-03"],
            () => Sending(new() { Shaper = new Fir([1]) })),
        new("index-0.27", "Keeps the prior art's modulation index, which is inside the field limits", ["CFM-02", "CFM-03"],
            () => Sending(new() { ModulationIndex = 0.27 })),
        new("deviation-high", "Deviates 15 % too far", ["CFM-02", "CFM-03"],
            () => Sending(new() { ModulationIndex = 0.25 * 1.15 })),
        new("root-rc-sender", "Sends root-raised-cosine pulses", ["CFM-02", "CFM-06"],
            () => Sending(new() { Pulse = PulseShape.RootRaisedCosine })),
        new("root-rc-receiver", "Has a root-raised-cosine filter after the discriminator", ["CFM-11"],
            () => Integrating(new Fir(Transmitter.PriorArt.PulseTaps(UsualRollOff)))),
        new("short-pulse", "Cuts the raised cosine to ±4 symbols", ["CFM-07"],
            () => Sending(new() { PulseSpan = 4 })),
        new("clock-fast", "Has a symbol clock that is 12 ppm fast", ["CFM-04"],
            () => ChangingSignal(samples => Resampler.Resample(samples, 1 / (1 + 12e-6)))),
        new("off-frequency", "Transmits 1500 Hz too high", ["CFM-04"],
            () => ChangingSignal(samples => Oscillator.Shift(samples, 1500 / SampleRateHz))),
        new("sidebands-swapped", "Deviates the wrong way", ["CFM-02", "CFM-05", "CFM-06"],
            () => ChangingSignal(samples => Array.ConvertAll(samples, Complex32.Conjugate))),
        new("box-for-si", "Uses the plain box where the band-limited one is asked for", ["CFM-09"],
            () => new C4fmCqpskModem { BandLimitedIntegrator = IntegrateAndDump.Box }),
        new("no-modulo", "Does not take the phase change modulo 2π", ["CFM-10"],
            () => new C4fmCqpskModem { Recovery = new UnwrappedRecovery() }),
        new("timing-frozen", "Stops following the symbol clock after acquisition", ["CFM-13"],
            () => new C4fmCqpskModem { Recovery = new() { TimingGain = 0 } }),
        new("wide-for-narrow", "Always uses the wide IF filter", ["CFM-08", "CFM-12", "CFM-14"],
            AlwaysWide),
    ];

    private static C4fmCqpskModem Sending(Transmitter transmitter) => new() { Transmitter = transmitter };

    private static C4fmCqpskModem Integrating(Fir filter) => new() { BoxIntegrator = filter, BandLimitedIntegrator = filter };

    private static IModem ChangingSignal(Func<Complex32[], Complex32[]> change) =>
        new C4fmCqpskModem().ChangingAnswers(C4fmCqpskSystem.Tx, (_, good) => new IqStream(change(((IqStream)good).Samples)));

    private static IModem AlwaysWide() => new C4fmCqpskModem()
        .Forcing(C4fmCqpskSystem.ReceiverWidth, IfWidth.Wide)
        .ChangingCalls(C4fmCqpskSystem.ChannelFilter, call => call.With(C4fmCqpskSystem.FilterWidth.Is(IfWidth.Wide)));

    private sealed class UnwrappedRecovery : GradientRecovery
    {
        protected override double Wrap(double radians) => radians;

        protected override Func<double, double> Interpolator(float[] phaseChanges) =>
            time => Interpolation.Cubic(phaseChanges, time);
    }
}
