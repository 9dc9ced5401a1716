using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>Continuous-phase FSK whose tones lie at the unscaled ASK levels times half the symbol rate.</summary>
internal static class ShiftedFsk
{
    public const int SamplesPerSymbol = 8;

    private const double CyclesPerSampleAndLevel = 0.5 / SamplesPerSymbol;

    public static Complex32[] Modulate(Complex32[] levels)
    {
        // One sample late, so that the first has phase 0.
        float[] held = new RectangularPulses(SamplesPerSymbol).Shape(Samples.RealParts(levels));
        return FmModulator.Modulate(Padding.Slice<float>(held, -1, held.Length), Math.Tau * CyclesPerSampleAndLevel);
    }

    /// <summary>Non-coherent: the label of the tone that correlates best with each symbol.</summary>
    public static int[] Detect(Complex32[] samples, Complex32[] levels)
    {
        var tones = Array.ConvertAll(levels, level => Oscillator.Tone(SamplesPerSymbol, level.Real * CyclesPerSampleAndLevel));
        int[] labels = new int[samples.Length / SamplesPerSymbol];
        for (int k = 0; k < labels.Length; k++)
        {
            float strongest = 0;
            for (int label = 0; label < tones.Length; label++)
            {
                var symbol = samples.AsSpan(k * SamplesPerSymbol, SamplesPerSymbol);
                float power = ((Complex32)Correlation.Dot(symbol, tones[label])).MagnitudeSquared;
                if (power > strongest)
                {
                    strongest = power;
                    labels[k] = label;
                }
            }
        }

        return labels;
    }
}
