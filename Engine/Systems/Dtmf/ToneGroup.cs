using System.Numerics.Tensors;
using TestBench.Engine.Dsp;
using Complex = System.Numerics.Complex;

namespace TestBench.Engine.Systems.Dtmf;

/// <param name="Index">Of the nominal frequency in its group.</param>
/// <param name="Error">How far it is from that frequency, as a share of it.</param>
internal readonly record struct GroupTone(int Index, double Error, double Amplitude);

/// <summary>Measures the strongest tone of the low or the high group in a Hann window of 20 ms.</summary>
internal sealed class ToneGroup(IReadOnlyList<double> nominalHz)
{
    public const int WindowSamples = 160;
    public const int HopSamples = 20;

    private readonly float[][] _cosines = [.. nominalHz.Select(hertz => Weighted(Math.Cos, hertz))];
    private readonly float[][] _sines = [.. nominalHz.Select(hertz => Weighted(Math.Sin, hertz))];

    /// <summary>Its weights add up to one.</summary>
    public static float[] Window { get; } = FirDesign.UnitGain(Windows.PeriodicHann(WindowSamples));

    /// <param name="start">Of the window. The frequency comes from a second one, a hop earlier.</param>
    public GroupTone Strongest(float[] audio, int start)
    {
        int index = 0;
        Complex strongest = 0;
        for (int tone = 0; tone < nominalHz.Count; tone++)
        {
            var line = LineAt(audio, start, tone);
            if (PowerOf(line) > PowerOf(strongest))
            {
                index = tone;
                strongest = line;
            }
        }

        double radiansPerHertz = Math.Tau * HopSamples / DtmfSystem.SampleRateHz;
        double advance = (strongest * Complex.Conjugate(LineAt(audio, start - HopSamples, index))).Phase;
        double offsetHz = Phase.Wrap(advance - (radiansPerHertz * nominalHz[index])) / radiansPerHertz;
        return new GroupTone(index, offsetHz / nominalHz[index], 2 * Math.Sqrt(PowerOf(strongest)) / WindowGainAt(offsetHz));
    }

    private static double PowerOf(Complex line) => (line.Real * line.Real) + (line.Imaginary * line.Imaginary);

    private static double WindowGainAt(double offsetHz)
    {
        double bins = Math.Min(Math.Abs(offsetHz) * WindowSamples / DtmfSystem.SampleRateHz, 0.99);
        return Pulses.Sinc(bins) / (1 - (bins * bins));
    }

    private static float[] Weighted(Func<double, double> wave, double hertz) =>
        [.. Window.Select((weight, n) => (float)(weight * wave(Math.Tau * hertz * n / DtmfSystem.SampleRateHz)))];

    private Complex LineAt(float[] audio, int start, int tone)
    {
        var samples = audio.AsSpan(start, WindowSamples);
        return new Complex(TensorPrimitives.Dot(samples, _cosines[tone]), -TensorPrimitives.Dot(samples, _sines[tone]));
    }
}
