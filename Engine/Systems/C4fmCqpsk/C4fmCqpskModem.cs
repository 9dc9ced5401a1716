using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.C4fmCqpsk;

/// <summary>The reference: two transmitters, and one receiver that is never told which of them it hears.</summary>
internal sealed class C4fmCqpskModem : ReferenceModem
{
    // The filters of both ends have settled this many symbols after the signal's first edge enters the receiver.
    private const int SettlingSymbols = 96;
    private const int SquelchReachSamples = 4 * AirInterface.SamplesPerSymbol;

    public Transmitter Transmitter { get; init; } = new();

    public Fir BoxIntegrator { get; init; } = IntegrateAndDump.Box;

    public Fir BandLimitedIntegrator { get; init; } = IntegrateAndDump.SineIntegral;

    public GradientRecovery Recovery { get; init; } = new();

    public Complex32[] Transmit(byte[] bits, TransmitMode mode, double rollOff) =>
        mode == TransmitMode.C4fm ? Transmitter.C4fm(bits, rollOff) : Transmitter.Cqpsk(bits, rollOff);

    public Fir Integrator(IntegratorKind kind) => kind == IntegratorKind.Box ? BoxIntegrator : BandLimitedIntegrator;

    /// <summary>One soft symbol, nominally ±1 or ±3, for each symbol period.</summary>
    public float[] Receive(Complex32[] samples, IfWidth width, IntegratorKind integrator)
    {
        var selected = IfFilter.Apply(samples, width);
        float[] phaseChanges = Integrator(integrator).Convolve(FmDiscriminator.Demodulate(selected));

        // The narrow filter's own delay is part of what the squelch has waited for.
        int lateSymbols = Math.Max(0, IdleSymbols(selected) - IfFilter.NarrowDelaySymbols);
        return Recovery.Run(phaseChanges, firstSymbol: lateSymbols + SettlingSymbols);
    }

    // A squelch: the channel may be idle for any time before the signal comes.
    private static int IdleSymbols(Complex32[] samples)
    {
        float threshold = (float)Samples.MeanPower(samples) / 2;
        float[] power = MovingAverage.Centred(Samples.Powers(samples), SquelchReachSamples);
        return Math.Max(0, Array.FindIndex(power, level => level > threshold)) / AirInterface.SamplesPerSymbol;
    }
}
