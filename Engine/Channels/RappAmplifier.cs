using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Channels;

/// <summary>Rapp's solid-state amplifier, u / (1 + (|u|/saturation)^2p)^(1/2p). It compresses, and leaves the phase.</summary>
/// <param name="smoothness">p: the higher, the nearer to a hard limiter.</param>
/// <param name="saturation">The amplitude that the output tends to.</param>
internal sealed class RappAmplifier(double smoothness, double saturation)
{
    public Complex32 Amplify(Complex32 sample)
    {
        float drive = sample.MagnitudeSquared / (float)(saturation * saturation);
        return sample * MathF.Pow(1 + MathF.Pow(drive, (float)smoothness), (float)(-0.5 / smoothness));
    }

    /// <summary>The output with its least-squares gain divided out, as after an ideal AGC. Only the distortion is left.</summary>
    public Complex32[] Distort(Complex32[] samples)
    {
        var output = Array.ConvertAll(samples, Amplify);
        Samples.Scale(output, Correlation.Dot(samples, samples).Real / Correlation.Dot(output, samples).Real);
        return output;
    }
}
