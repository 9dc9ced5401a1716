using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;

namespace TestBench.Drivers.Simulators.Stock;

/// <summary>The stock radio's test signals. Each has unit power, and joins its own start without a jump.</summary>
internal static class TestModes
{
    public const double RateHz = SamplesPerSymbol * SymbolRateHz;

    private const double SymbolRateHz = 4800;
    private const int SamplesPerSymbol = 8;
    private const int Symbols = 2048;
    private const double RollOff = 0.2;

    public static Complex32[] Carrier() => Oscillator.Tone(4096, 0);

    /// <summary>P25: a raised cosine, and the inverse of the receiver's integration over one symbol.</summary>
    public static Complex32[] C4fm(double gain) =>
        FourLevels(gain * 1800, frequency => RaisedCosine(frequency) is > 0 and var pass ? pass / Pulses.Sinc(frequency) : 0);

    /// <summary>DMR: a root raised cosine.</summary>
    public static Complex32[] Dmr(double gain) => FourLevels(gain * 1944, frequency => Math.Sqrt(RaisedCosine(frequency)));

    // The frequency is in symbol rates.
    private static double RaisedCosine(double frequency)
    {
        double intoSkirt = Math.Clamp((frequency - ((1 - RollOff) / 2)) / RollOff, 0, 1);
        return (1 + Math.Cos(Math.PI * intoSkirt)) / 2;
    }

    // The second half of the data is the first with the other sign, so the phase comes back to where it began.
    private static Complex32[] FourLevels(double outerHz, Func<double, double> response)
    {
        int[] half = new SeededRandom(1, "test signal").Symbols(Symbols / 2, 4);
        var bins = new Complex32[Symbols * SamplesPerSymbol];
        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            double level = ((2 * half[symbol % half.Length]) - 3) / 3.0;
            bins[symbol * SamplesPerSymbol] = (float)(SamplesPerSymbol * (symbol < half.Length ? level : -level));
        }

        Fourier.Forward(bins);
        for (int bin = 0; bin < bins.Length; bin++)
        {
            bins[bin] *= (float)response((double)Math.Min(bin, bins.Length - bin) / Symbols);
        }

        Fourier.Inverse(bins);
        return FmModulator.Modulate(Samples.RealParts(bins), Math.Tau * outerHz / RateHz);
    }
}
