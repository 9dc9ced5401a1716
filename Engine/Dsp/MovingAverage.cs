using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

/// <summary>The mean over a window centred on each sample, at a cost that does not grow with the window.</summary>
internal static class MovingAverage
{
    /// <summary>The window spans ±<paramref name="halfWidth"/> samples and is cut short at the ends.</summary>
    public static float[] Centred(ReadOnlySpan<float> samples, int halfWidth)
    {
        float[] result = GC.AllocateUninitializedArray<float>(samples.Length);
        Run(samples, halfWidth, result, 0, 1);
        return result;
    }

    /// <inheritdoc cref="Centred(ReadOnlySpan{float}, int)"/>
    public static Complex32[] Centred(ReadOnlySpan<Complex32> samples, int halfWidth)
    {
        var result = GC.AllocateUninitializedArray<Complex32>(samples.Length);
        Run(Samples.Interleaved(samples), halfWidth, Samples.Writable(result), 0, 2);
        Run(Samples.Interleaved(samples), halfWidth, Samples.Writable(result), 1, 2);
        return result;
    }

    private static void Run(ReadOnlySpan<float> input, int halfWidth, Span<float> output, int rail, int stride)
    {
        double sum = 0;
        int count = 0, reach = halfWidth * stride;
        for (int n = rail - reach; n < input.Length; n += stride)
        {
            // Away from both ends the window is full: one value enters as another leaves.
            if (n - reach >= stride && n + reach < input.Length)
            {
                for (double share = 1.0 / count; n + reach < input.Length - stride; n += stride)
                {
                    sum += (double)input[n + reach] - input[n - reach - stride];
                    output[n] = (float)(sum * share);
                }
            }

            if (n + reach < input.Length)
            {
                sum += input[n + reach];
                count++;
            }

            if (n - reach >= stride)
            {
                sum -= input[n - reach - stride];
                count--;
            }

            if (n >= 0)
            {
                output[n] = (float)sum / count;
            }
        }
    }
}
