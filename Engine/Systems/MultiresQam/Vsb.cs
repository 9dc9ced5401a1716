using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>Vestigial sideband with a carrier, at one complex sample a symbol. The carrier lies at −Rs/4.</summary>
internal static class Vsb
{
    private const int TailSamples = 128;
    private const float Carrier = 0.3f;
    private const double CarrierCyclesPerSample = -0.25;

    // A Nyquist filter for half the symbol rate: what it leaves of the neighbouring symbols falls on the other axis.
    private static readonly Fir Filter =
        new(FirDesign.UnitEnergy(Pulses.RootRaisedCosine(samplesPerSymbol: 2, span: TailSamples / 4, rollOff: 0.115)));

    public static Complex32[] Modulate(Complex32[] levels) =>
        Filter.Convolve(Oscillator.Shift(Array.ConvertAll(levels, level => level + Carrier), CarrierCyclesPerSample));

    /// <summary>The levels, in the real parts.</summary>
    public static Complex32[] Demodulate(Complex32[] samples)
    {
        if (samples.Length < TailSamples)
        {
            throw new InputException($"a VSB signal has at least {TailSamples} samples, not {samples.Length}");
        }

        var levels = Oscillator.Shift(Filter.Filter(samples).AsSpan(TailSamples), -CarrierCyclesPerSample);
        return Array.ConvertAll(levels, level => level - Carrier);
    }
}
