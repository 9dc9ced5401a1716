namespace TestBench.Engine.Statistics;

internal static class Differences
{
    /// <summary>The positions, from <paramref name="start"/> on, at which two sequences differ, as far as both reach.</summary>
    public static int[] Between<T>(ReadOnlySpan<T> expected, ReadOnlySpan<T> actual, int start = 0)
    {
        var positions = new List<int>();
        int length = Math.Min(expected.Length, actual.Length);
        for (int i = start; i < length; i++)
        {
            i += expected[i..length].CommonPrefixLength(actual[i..length]);
            if (i < length)
            {
                positions.Add(i);
            }
        }

        return [.. positions];
    }
}
