using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Captures;

/// <summary>Cuts a sequence with one value a symbol into runs that are high and low by turns. One run means no change.</summary>
internal static class Runs
{
    private const int HalfWindow = 16;
    private const int ShortestRun = 6;

    // Noise alone, smoothed, falls into two classes about 1.3 apart.
    private const double LeastPowerRatio = 2.5;

    // Silence counts as this share of the highest power, and as a normal float.
    private const float SilenceShare = 1e-6f;
    private const float LeastPower = 1e-37f;

    // An edge lies no further out on a pulse's tail than 8 dB down.
    private const double LeastShareAtEdge = 0.15;

    private const double LeastScoreOfSignal = 0.3;
    private const double MostShareOfNoSignal = 0.3;
    private const float LeastUnbrokenScore = 0.45f;
    private const int ClusteringPasses = 3;

    public static List<Range> OfPower(float[] powers)
    {
        float[] levels = MovingAverage.Centred(powers, HalfWindow);
        TensorPrimitives.Max(levels, Math.Max(SilenceShare * TensorPrimitives.Max<float>(levels), LeastPower), levels);
        TensorPrimitives.Log(levels, levels);
        var (low, high) = TwoMeans(levels);
        if (!(high - low > Math.Log(LeastPowerRatio)))
        {
            return [0..powers.Length];
        }

        // The likeliest edge between two Gaussian powers.
        double likeliest = (high - low) / (Math.Exp(-low) - Math.Exp(-high));
        double edge = Math.Max(likeliest, LeastShareAtEdge * Math.Exp(high));
        return Cut(levels, (low + high) / 2, powers, edge);
    }

    /// <summary>Gaps that are too short for <see cref="OfPower"/> to see, but deeper than any data makes them.</summary>
    public static List<Range> Silences(ReadOnlySpan<float> powers)
    {
        const int Reach = 4;
        const float MostShareOfMean = 0.05f;
        float[] levels = MovingAverage.Centred(powers, Reach);
        float threshold = MostShareOfMean * TensorPrimitives.Average(powers);
        List<Range> silences = [];
        for (int k = 0; k < levels.Length; k++)
        {
            if (levels[k] < threshold)
            {
                int end = Math.Min(levels.Length, k + Reach + 1);
                if (silences.Count > 0 && silences[^1].End.Value >= k - Reach)
                {
                    silences[^1] = silences[^1].Start..end;
                }
                else
                {
                    silences.Add(Math.Max(0, k - Reach)..end);
                }
            }
        }

        return silences;
    }

    /// <summary>Cuts only where the lower class of <see cref="Demodulation.Scores"/> is no signal at all.</summary>
    public static List<Range> OfScore(float[] scores)
    {
        float[] levels = MovingAverage.Centred(scores, HalfWindow);
        var (low, high) = TwoMeans(levels);
        bool hasGaps = high > LeastScoreOfSignal && low < MostShareOfNoSignal * high;
        return hasGaps ? Cut(levels, (low + high) / 2, scores, high / 2) : [0..scores.Length];
    }

    /// <summary>The scores are high throughout, so no cut need be looked for.</summary>
    public static bool IsUnbroken(float[] scores) =>
        TensorPrimitives.Min<float>(MovingAverage.Centred(scores, ShortestRun)) > LeastUnbrokenScore;

    /// <summary>The power never falls far, so no pause need be looked for. It is much quicker than a search for one.</summary>
    public static bool IsLevel(ReadOnlySpan<Complex32> samples, int samplesPerSymbol)
    {
        const float LeastShareOfMean = 0.2f;
        var values = Samples.Interleaved(samples);
        int cell = 2 * HalfWindow * samplesPerSymbol;
        float total = 0;
        float least = float.PositiveInfinity;
        for (int start = 0; start + cell <= values.Length; start += cell)
        {
            float energy = TensorPrimitives.SumOfSquares(values.Slice(start, cell));
            total += energy;
            least = Math.Min(least, energy);
        }

        return least > LeastShareOfMean * total * cell / values.Length;
    }

    // Starting from the extremes finds a class however small it is. Smoothed values need not all be looked at.
    private static (double Low, double High) TwoMeans(float[] values)
    {
        double low = TensorPrimitives.Min<float>(values);
        double high = TensorPrimitives.Max<float>(values);
        for (int pass = 0; pass < ClusteringPasses && high > low; pass++)
        {
            float threshold = (float)(low + high) / 2;
            float sum = 0;
            float count = 0;
            float sumAbove = 0;
            float countAbove = 0;
            for (int k = 0; k < values.Length; k += HalfWindow / 4)
            {
                float isAbove = values[k] > threshold ? 1 : 0;
                sum += values[k];
                count++;
                sumAbove += isAbove * values[k];
                countAbove += isAbove;
            }

            low = (sum - sumAbove) / (count - countAbove);
            high = sumAbove / countAbove;
        }

        return (low, high);
    }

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

            int edge = ExactEdge(raw, rawThreshold, near: k, rises);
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

    // Smoothing smears each edge, so it is placed where the running sum of the raw values turns.
    private static int ExactEdge(float[] raw, double threshold, int near, bool rises)
    {
        int from = Math.Max(0, near - (2 * HalfWindow));
        int to = Math.Min(raw.Length, near + (2 * HalfWindow));
        int edge = from;
        double sum = 0;
        double least = 0;
        for (int n = from; n < to; n++)
        {
            sum += rises ? raw[n] - threshold : threshold - raw[n];
            if (sum < least)
            {
                least = sum;
                edge = n + 1;
            }
        }

        return edge;
    }
}
