using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.VsbQam;

/// <summary>
/// The filters at both ends. The band runs from −0.75 to 0.25 cycles per symbol, so each is a real low-pass that works on
/// the signal moved up by a quarter of the symbol rate.
/// </summary>
internal class SidebandFilters
{
    /// <summary>Pulses are cut off this many symbols from their centre, so a burst starts with as many of lead-in.</summary>
    public const int SpanSymbols = 8;

    private const double CentreCyclesPerSymbol = -0.25;

    /// <summary>The Nyquist and sideband filters in cascade, 1 − sin 2πf: N symbols give (N + 16)·sps samples.</summary>
    public virtual Complex32[] Shape(Complex32[] symbols, int samplesPerSymbol)
    {
        static double Pulse(double t) => Pulses.Sinc(t) + ((Pulses.Sinc(t - 1) + Pulses.Sinc(t + 1)) / 2);

        float[] pulse = Pulses.Sample(Pulse, samplesPerSymbol, SpanSymbols);
        var samples = new FirInterpolator(pulse, samplesPerSymbol).Convolve(Oscillator.Shift(symbols, -CentreCyclesPerSymbol));

        // The lead-in is two whole turns of this oscillator, so it needs no starting phase.
        new Oscillator(CentreCyclesPerSymbol / samplesPerSymbol).Mix(samples);
        return samples;
    }

    /// <summary>Keeps the signal's band and takes one sample a symbol, with no delay.</summary>
    public static Complex32[] Receive(Complex32[] samples, int samplesPerSymbol)
    {
        double LowPass(double t) => Pulses.Sinc(t) * Math.Pow(double.CosPi(t / (2 * SpanSymbols)), 2) / samplesPerSymbol;

        float[] taps = Pulses.Sample(LowPass, samplesPerSymbol, SpanSymbols);
        var centred = Oscillator.Shift(samples, -CentreCyclesPerSymbol / samplesPerSymbol);
        var filtered = new FirDecimator(taps, samplesPerSymbol).Convolve(centred, first: SpanSymbols * samplesPerSymbol);
        return Oscillator.Shift(filtered, CentreCyclesPerSymbol);
    }
}
