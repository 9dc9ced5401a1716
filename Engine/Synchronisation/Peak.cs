using System.Numerics.Tensors;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Synchronisation;

/// <summary>Picks a preamble's lag from the heights of its correlation. Of equal heights the first wins.</summary>
internal static class Peak
{
    public static int Highest(ReadOnlySpan<float> heights) => TensorPrimitives.IndexOfMax(heights);

    /// <summary>The highest from <paramref name="first"/> to <paramref name="last"/>, which may lie beyond the ends.</summary>
    public static int Between(ReadOnlySpan<float> heights, int first, int last)
    {
        int start = Math.Max(0, first);
        int end = Math.Min(heights.Length, last + 1);
        return start + Highest(heights[start..end]);
    }

    /// <summary>The highest to a fraction of a lag, by a parabola through it and its neighbours.</summary>
    public static double Interpolated(ReadOnlySpan<float> heights)
    {
        int peak = Math.Clamp(Highest(heights), 1, heights.Length - 2);
        return peak + Interpolation.PeakOffset(heights[peak - 1], heights[peak], heights[peak + 1]);
    }

    /// <summary>The first that reaches a share of the highest, such as the direct path before a stronger echo.</summary>
    public static int FirstReaching(float[] heights, float shareOfHighest)
    {
        int highest = Highest(heights);
        float threshold = shareOfHighest * heights[highest];
        int first = Array.FindIndex(heights, height => height >= threshold);
        return first < 0 ? highest : first;
    }
}
