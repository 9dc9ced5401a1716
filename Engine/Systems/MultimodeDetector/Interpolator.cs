using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.MultimodeDetector;

internal enum InterpolationMethod
{
    Fft,
    Linear,
    Quadratic,

    /// <summary>Along a sine wave, whose frequency it follows.</summary>
    Adaptive,
}

/// <summary>[0031]-[0033]: four ways to raise the sample rate n times. Output k lies at k/n = m + u.</summary>
internal class Interpolator
{
    private const double Forgetting = 0.99;

    // Keeps sin w away from zero.
    private const double MostCosine = 0.999;
    private const int MostSamples = 1 << 26;

    public float[] Run(float[] y, int factor, InterpolationMethod method)
    {
        if (factor == 1 || y.Length == 0)
        {
            return y;
        }

        if ((long)y.Length * factor > MostSamples)
        {
            throw new InputException($"{y.Length} samples are too many to interpolate {factor} times");
        }

        return method == InterpolationMethod.Fft ? BySpectrum(y, factor) : ByNeighbours(y, factor, method);
    }

    /// <summary>The zero-padded spectrum. The bin at half the sample rate is shared between its two places.</summary>
    protected virtual float[] BySpectrum(float[] y, int factor)
    {
        var bins = Samples.ToComplex(y);
        Fft.Forward(bins);
        var wide = new Complex32[y.Length * factor];
        for (int k = 0; 2 * k <= y.Length; k++)
        {
            wide[k] = bins[k] * (k == 0 || 2 * k == y.Length ? factor : 2 * factor); // one side, doubled, has the same real part
        }

        Fft.Inverse(wide);
        return Samples.RealParts(wide);
    }

    private static float[] ByNeighbours(float[] y, int factor, InterpolationMethod method)
    {
        double At(int m) => m >= 0 && m < y.Length ? y[m] : 0;

        float[] output = new float[y.Length * factor];
        double products = 0;
        double energy = 0;
        for (int m = 0; m < y.Length; m++)
        {
            double a = At(m - 1);
            double b = y[m];
            double c = At(m + 1);

            // Any sine wave obeys y[m] + y[m − 2] = 2·cos w·y[m − 1].
            products = (Forgetting * products) + (a * (b + At(m - 2)));
            energy = (Forgetting * energy) + (2 * a * a);
            double w = Math.Acos(energy > 0 ? Math.Clamp(products / energy, -MostCosine, MostCosine) : 0);
            for (int i = 0; i < factor; i++)
            {
                double u = (double)i / factor;
                output[(m * factor) + i] = (float)(method switch
                {
                    InterpolationMethod.Linear => b + (u * (c - b)),
                    InterpolationMethod.Quadratic => b + (u * (c - a) / 2) + (u * u * (c - (2 * b) + a) / 2),
                    _ => ((b * Math.Sin((1 - u) * w)) + (c * Math.Sin(u * w))) / Math.Sin(w),
                });
            }
        }

        return output;
    }
}
