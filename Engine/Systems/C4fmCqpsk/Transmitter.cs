using MathNet.Numerics;
using TestBench.Engine.Dsp;
using static TestBench.Engine.Systems.C4fmCqpsk.AirInterface;

namespace TestBench.Engine.Systems.C4fmCqpsk;

internal enum PulseShape
{
    RaisedCosine,
    RootRaisedCosine,
}

/// <summary>Figs. 3a and 3b. All the Nyquist filtering is here, which is what lets one receiver serve both modes.</summary>
internal sealed record Transmitter
{
    /// <summary>The 4-level FM of Fig. 1a, whose receiver holds the other half of the Nyquist filter.</summary>
    public static Transmitter PriorArt { get; } = new()
    {
        Pulse = PulseShape.RootRaisedCosine,
        Shaper = new Fir([1]),
        ModulationIndex = 0.27,
    };

    public PulseShape Pulse { get; init; } = PulseShape.RaisedCosine;

    /// <summary>How many symbols the pulse reaches to either side.</summary>
    public int PulseSpan { get; init; } = 16;

    public Fir Shaper { get; init; } = ShapingFilter.Fir;

    /// <summary>h: a level of 1 turns the phase by πh in one symbol.</summary>
    public double ModulationIndex { get; init; } = 0.25;

    public float[] PulseTaps(double rollOff) => Pulse == PulseShape.RaisedCosine
        ? Pulses.RaisedCosine(SamplesPerSymbol, PulseSpan, rollOff)
        : Pulses.RootRaisedCosine(SamplesPerSymbol, PulseSpan, rollOff);

    public Complex32[] C4fm(byte[] bits, double rollOff)
    {
        float[] pulses = NyquistFilter(rollOff).Convolve(Levels(bits));
        double radiansPerSampleAndLevel = Math.PI * ModulationIndex / SamplesPerSymbol;
        return FmModulator.Modulate(Shaper.Convolve(pulses), radiansPerSampleAndLevel);
    }

    public Complex32[] Cqpsk(byte[] bits, double rollOff) => NyquistFilter(rollOff).Convolve(Phasors(Levels(bits)));

    private FirInterpolator NyquistFilter(double rollOff) => new(PulseTaps(rollOff), SamplesPerSymbol);
}
