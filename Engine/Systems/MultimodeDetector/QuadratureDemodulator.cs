using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.MultimodeDetector;

/// <summary>BL·e^(−j(2πf(k + shift)/(n·fs) + phase)), at n times the converter's rate.</summary>
internal sealed record LocalOscillator(
    double FrequencyHz, int Factor, double Shift = 0, double PhaseRadians = 0, double Amplitude = 2)
{
    public double CyclesPerSample => FrequencyHz / (Factor * Mode.SampleRateHz);

    /// <summary>The phase of the carrier that it matches, at a sample of the converter.</summary>
    public double RadiansAt(double sample) => (Math.Tau * CyclesPerSample * ((sample * Factor) + Shift)) + PhaseRadians;
}

/// <summary>How n samples become one.</summary>
internal enum DecimationMethod
{
    /// <summary>The first is kept.</summary>
    Simple,
    Mean,
}

/// <summary>Eq. 7-12: interpolation, a complex mixer, and decimation back to the converter's rate.</summary>
internal sealed record QuadratureDemodulator
{
    public Interpolator Interpolator { get; init; } = new();

    /// <summary>Of the oscillator's exponent. Eq. 7 prints +1, which gives the conjugate.</summary>
    public int Sign { get; init; } = -1;

    public Complex32[] Run(
        float[] y,
        LocalOscillator local,
        InterpolationMethod method = InterpolationMethod.Fft,
        DecimationMethod decimation = DecimationMethod.Simple)
    {
        var mixed = Samples.ToComplex(Interpolator.Run(y, local.Factor, method));
        new Oscillator(Sign * local.CyclesPerSample, Sign * local.RadiansAt(0)).Mix(mixed);
        var output = decimation == DecimationMethod.Mean
            ? Smoother.Mean(mixed, local.Factor)
            : Smoother.Extract(mixed, local.Factor);
        Samples.Scale(output, local.Amplitude);
        return output;
    }
}
