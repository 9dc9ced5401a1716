using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace TestBench.Engine.Systems.KissTnc;

/// <summary>Several ways to decide the levels of the line from one value a bit. Each suits another kind of damage.</summary>
internal static class Slicers
{
    private const int SteadyBits = 64;
    private const int DriftBits = 6;
    private const int EqualiserReach = 3;
    private const float EqualiserStep = 0.03f;
    private const float Bias = 0.1f;

    public static IEnumerable<byte[]> Decide(float[] values)
    {
        float[] centred = Centred(values);
        yield return Above(centred, 0);
        yield return Above(values, 0);
        yield return Above(centred, Bias);
        yield return Above(centred, -Bias);

        // Coupling capacitors make the baseline wander with the data.
        float[] steadied = Steadied(Steadied(centred));
        yield return Above(steadied, 0);
        yield return Above(Equalised(centred), 0);
    }

    /// <summary>The values scaled so that the two levels lie at ±1, however often each occurs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Centred(float[] values)
    {
        const float Least = 1e-12f;
        float[] mean = BitClock.Smoothed(values, SteadyBits);
        float[] isHigh = new float[values.Length];
        float[] highs = new float[values.Length];
        for (int n = 0; n < values.Length; n++)
        {
            isHigh[n] = values[n] > mean[n] ? 1 : 0;
            highs[n] = isHigh[n] * values[n];
        }

        float[] highShare = BitClock.Smoothed(isHigh, SteadyBits);
        float[] highPart = BitClock.Smoothed(highs, SteadyBits);
        float[] centred = new float[values.Length];
        for (int n = 0; n < values.Length; n++)
        {
            float high = highPart[n] / (highShare[n] + Least);
            float low = (mean[n] - highPart[n]) / (Math.Abs(1 - highShare[n]) + Least);
            centred[n] = Math.Clamp(((2 * values[n]) - high - low) / (Math.Abs(high - low) + Least), -4, 4);
        }

        return centred;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[] Above(float[] values, float threshold)
    {
        byte[] levels = new byte[values.Length];
        for (int n = 0; n < values.Length; n++)
        {
            levels[n] = values[n] > threshold ? (byte)1 : (byte)0;
        }

        return levels;
    }

    private static float[] Steadied(float[] centred)
    {
        float[] errors = Array.ConvertAll(centred, value => value - MathF.CopySign(1, value));
        float[] steadied = BitClock.Smoothed(errors, DriftBits);
        TensorPrimitives.Subtract(centred, steadied, steadied);
        return steadied;
    }

    // Least mean squares on its own decisions. The middle tap is fixed and the others leak, so noise cannot lead it astray.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] Equalised(float[] centred)
    {
        const float Keep = 0.998f;
        Span<float> taps = stackalloc float[(2 * EqualiserReach) + 1];
        float[] equalised = [.. centred];
        for (int n = EqualiserReach; n < centred.Length - EqualiserReach; n++)
        {
            var window = centred.AsSpan(n - EqualiserReach, taps.Length);
            float energy = 1;
            for (int k = 0; k < taps.Length; k++)
            {
                equalised[n] += taps[k] * window[k];
                energy += window[k] * window[k];
            }

            float step = EqualiserStep * (MathF.CopySign(1, equalised[n]) - equalised[n]) / energy;
            for (int k = 0; k < taps.Length; k++)
            {
                taps[k] = k == EqualiserReach ? 0 : (Keep * taps[k]) + (step * window[k]) + 1e-20f;
            }
        }

        return equalised;
    }
}
