using System.Numerics.Tensors;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Captures;

/// <summary>Cuts a sequence with one value a symbol into runs that are high and low by turns. One run means no change.</summary>
internal static class Runs
{
    private const int HalfWindow = 16;
    private const int ShortestRun = 6;

    // Noise alone, smoothed, falls into two classes about 1.3 apart.
    private const double LeastPowerRatio = 2.5;

    public static List<Range> OfPower(float[] powers)
    {
        float[] levels = MovingAverage.Centred(powers, HalfWindow);
        TensorPrimitives.Max(levels, Math.Max(1e-6f * TensorPrimitives.Max<float>(levels), 1e-37f), levels);
        TensorPrimitives.Log(levels, levels);
        var (low, high) = TwoMeans(levels);
        if (!(high - low > Math.Log(LeastPowerRatio)))
        {
            return [0..powers.Length];
        }

        // The likeliest edge between two Gaussian powers, but no further out on a pulse's tail than 8 dB down.
        double edge = Math.Max((high - low) / (Math.Exp(-low) - Math.Exp(-high)), 0.15 * Math.Exp(high));
        return Cut(levels, (low + high) / 2, powers, edge);
    }

    /// <summary>Cuts only where the lower class of <see cref="Demodulation.Scores"/> is no signal at all.</summary>
    public static List<Range> OfScore(float[] scores)
    {
        float[] levels = MovingAverage.Centred(scores, HalfWindow);
        var (low, high) = TwoMeans(levels);
        return high > 0.3 && low < 0.3 * high ? Cut(levels, (low + high) / 2, scores, high / 2) : [0..scores.Length];
    }

    /// <summary>The scores are high throughout, so no cut need be looked for.</summary>
    public static bool IsUnbroken(float[] scores) =>
        TensorPrimitives.Min<float>(MovingAverage.Centred(scores, ShortestRun)) > 0.45f;

    // Starting from the extremes finds a class however small it is. Smoothed values need not all be looked at.
    private static (double Low, double High) TwoMeans(float[] values)
    {
        (double Low, double High) means = (TensorPrimitives.Min<float>(values), TensorPrimitives.Max<float>(values));
        for (int pass = 0; pass < 3 && means.High > means.Low; pass++)
        {
            float threshold = (float)(means.Low + means.High) / 2, sum = 0, count = 0, total = 0, all = 0;
            for (int k = 0; k < values.Length; k += HalfWindow / 4)
            {
                float above = values[k] > threshold ? 1 : 0;
                (sum, count, total, all) = (sum + (above * values[k]), count + above, total + values[k], all + 1);
            }

            means = ((total - sum) / (all - count), sum / count);
        }

        return means;
    }

    // Smoothing smears each edge, so it is then placed where the running sum of the raw values turns.
    private static List<Range> Cut(float[] levels, double threshold, float[] raw, double rawThreshold)
    {
        List<int> edges = [0];
        for (int k = 1; k < levels.Length; k++)
        {
            bool rises = levels[k] > threshold;
            if (rises == (levels[k - 1] > threshold))
            {
                continue;
            }

            int from = Math.Max(0, k - (2 * HalfWindow)), edge = from;
            double sum = 0, least = 0;
            for (int n = from; n < Math.Min(raw.Length, k + (2 * HalfWindow)); n++)
            {
                sum += rises ? raw[n] - rawThreshold : rawThreshold - raw[n];
                (edge, least) = sum < least ? (n + 1, sum) : (edge, least);
            }

            if (edge - edges[^1] >= ShortestRun)
            {
                edges.Add(edge);
            }
            else if (edges.Count > 1)
            {
                edges.RemoveAt(edges.Count - 1);
            }
        }

        edges.RemoveAll(edge => edge > 0 && edge > levels.Length - ShortestRun);
        return [.. edges.Zip([.. edges.Skip(1), levels.Length], (start, end) => start..end)];
    }
}
