using MathNet.Numerics;
using TestBench.Engine.Dsp;
using static TestBench.Engine.Systems.C4fmCqpsk.AirInterface;

namespace TestBench.Engine.Systems.C4fmCqpsk;

/// <summary>Figs. 3a and 3b. All the Nyquist filtering is here, which is what lets one receiver serve both modes.</summary>
internal sealed record Transmitter
{
    public const int PulseSpan = 16;

    /// <summary>The 4-level FM of Fig. 1a, whose receiver holds the other half of the Nyquist filter.</summary>
    public static Transmitter PriorArt { get; } = new()
    {
        Pulse = rollOff => Pulses.RootRaisedCosine(SamplesPerSymbol, PulseSpan, rollOff),
        Shaper = new Fir([1]),
        ModulationIndex = 0.27,
    };

    /// <summary>The Nyquist filter's taps for a roll-off.</summary>
    public Func<double, float[]> Pulse { get; init; } = rollOff => Pulses.RaisedCosine(SamplesPerSymbol, PulseSpan, rollOff);

    public Fir Shaper { get; init; } = ShapingFilter.Fir;

    /// <summary>h: a level of 1 turns the phase by πh in one symbol.</summary>
    public double ModulationIndex { get; init; } = 0.25;

    public Complex32[] C4fm(byte[] bits, double rollOff) => FmModulator.Modulate(
        Shaper.Convolve(new FirInterpolator(Pulse(rollOff), SamplesPerSymbol).Convolve(Levels(bits))),
        Math.PI * ModulationIndex / SamplesPerSymbol);

    public Complex32[] Cqpsk(byte[] bits, double rollOff) =>
        new FirInterpolator(Pulse(rollOff), SamplesPerSymbol).Convolve(Phasors(Levels(bits)));
}
