using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.QamTcm;

/// <summary>The modulator of Fig. 3 and its demodulator, on a carrier at a quarter of the sample rate.</summary>
internal static class Passband
{
    public const int SamplesPerSymbol = 8;

    private const int SpanSymbols = 8;
    private const int TailSamples = 2 * SpanSymbols * SamplesPerSymbol;
    private const double CarrierCyclesPerSample = 0.25;

    // Of unit energy, times the √2 that makes up for the half of the power which each end's mixer loses.
    private static readonly float[] Pulse = Samples.Scaled(
        FirDesign.UnitEnergy(Pulses.RootRaisedCosine(SamplesPerSymbol, SpanSymbols, rollOff: 0.25)), Math.Sqrt(2));

    public static int SampleCount(int symbolCount) => (symbolCount * SamplesPerSymbol) + TailSamples;

    public static float[] Modulate(Complex32[] points) => points.Length == 0
        ? new float[TailSamples]
        : Samples.RealParts(
            Oscillator.Shift(new FirInterpolator(Pulse, SamplesPerSymbol).Convolve(points), CarrierCyclesPerSample));

    /// <summary>One sample a symbol. Timing, phase and gain must be those of the modulator.</summary>
    public static Complex32[] Demodulate(float[] samples)
    {
        if (samples.Length < TailSamples)
        {
            throw new InputException($"a passband signal has at least {TailSamples} samples, not {samples.Length}");
        }

        var baseband = Oscillator.Shift(Samples.ToComplex(samples), -CarrierCyclesPerSample);
        var centres = new FirDecimator(Pulse, SamplesPerSymbol).Convolve(baseband, first: TailSamples);
        return centres[..((samples.Length - TailSamples) / SamplesPerSymbol)];
    }
}
