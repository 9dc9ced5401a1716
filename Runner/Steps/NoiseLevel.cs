using TestBench.Engine.Dsp;
using TestBench.Engine.Text;

namespace TestBench.Runner.Steps;

/// <summary>The ratio by which a level of noise is stated. A higher value always means less noise.</summary>
internal enum NoiseAxis
{
    [Word("Eb/N0")]
    EbN0,

    [Word("Es/N0")]
    EsN0,

    [Word("SNR")]
    Snr,

    [Word("C/N")]
    CarrierToNoise,

    /// <summary>For noise that is stated as an rms value σ, with no reference to a signal.</summary>
    [Word("1/σ²")]
    InverseVariance,
}

/// <summary>How much noise a step adds. The stimulus carries it from then on, as a fact.</summary>
/// <param name="Stated">The number as the step has it: in dB, or σ for <see cref="NoiseAxis.InverseVariance"/>.</param>
internal sealed record NoiseLevel(NoiseAxis Axis, double Stated) : IFact
{
    public static string WhenMissing => "no Given step has added noise";

    public double Db => Axis == NoiseAxis.InverseVariance ? -Decibels.FromAmplitude(Stated) : Stated;

    /// <summary>σ, for a level that is stated that way.</summary>
    public double Rms => Axis == NoiseAxis.InverseVariance ? Stated : Decibels.ToAmplitude(-Stated);

    public static NoiseLevel OfRms(double rms) => new(NoiseAxis.InverseVariance, rms);

    public NoiseLevel At(double db) => this with { Stated = Axis == NoiseAxis.InverseVariance ? Decibels.ToAmplitude(-db) : db };
}
