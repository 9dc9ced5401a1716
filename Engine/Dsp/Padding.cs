namespace TestBench.Engine.Dsp;

internal static class Padding
{
    /// <summary>
    /// A copy of <paramref name="count"/> samples from <paramref name="start"/> on, with zeros beyond either end.
    /// </summary>
    public static T[] Slice<T>(ReadOnlySpan<T> samples, int start, int count)
    {
        var result = GC.AllocateUninitializedArray<T>(count);
        int lead = (int)Math.Clamp(-(long)start, 0, count);
        var rest = samples[Math.Clamp(start, 0, samples.Length)..];
        int copied = Math.Min(rest.Length, count - lead);
        result.AsSpan(0, lead).Clear();
        rest[..copied].CopyTo(result.AsSpan(lead));
        result.AsSpan(lead + copied).Clear();
        return result;
    }
}
