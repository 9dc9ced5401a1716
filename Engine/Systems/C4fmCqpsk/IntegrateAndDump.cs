using MathNet.Numerics;
using TestBench.Engine.Dsp;
using static TestBench.Engine.Systems.C4fmCqpsk.AirInterface;

namespace TestBench.Engine.Systems.C4fmCqpsk;

/// <summary>Sums a discriminator's output over one symbol, which gives the change of phase in that time.</summary>
internal static class IntegrateAndDump
{
    public static Fir Box { get; } = new([.. Enumerable.Repeat(1f, SamplesPerSymbol)]);

    /// <summary>Fig. 5: the box cut off at its first spectral null, h(t) = [Si(2π(t + ½)) − Si(2π(t − ½))]/π.</summary>
    public static Fir SineIntegral { get; } = new(Pulses.Sample(
        t => 2 * Integrate.GaussLegendre(x => Pulses.Sinc(2 * x), t - 0.5, t + 0.5, 16), SamplesPerSymbol, span: 4));
}
