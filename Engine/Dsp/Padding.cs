namespace TestBench.Engine.Dsp;

internal static class Padding
{
    /// <summary>
    /// A copy of <paramref name="count"/> samples from <paramref name="start"/> on, with zeros beyond either end.
    /// </summary>
    public static T[] Slice<T>(ReadOnlySpan<T> samples, int start, int count)
    {
        var result = new T[count];
        int from = Math.Max(start, 0), to = (int)Math.Min((long)start + count, samples.Length);
        if (to > from)
        {
            samples[from..to].CopyTo(result.AsSpan(from - start));
        }

        return result;
    }
}
