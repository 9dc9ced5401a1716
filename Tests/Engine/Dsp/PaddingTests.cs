using TestBench.Engine.Dsp;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class PaddingTests
{
    [Test]
    public void Beyond_either_end_there_are_zeros(
        [Values(int.MinValue, -9000, -3000, -1, 0, 2999, 3000, int.MaxValue)] int start, [Values(0, 1, 8000)] int count)
    {
        int[] samples = [.. Enumerable.Range(1, 3000)];
        var places = Enumerable.Range(0, count).Select(n => (long)start + n);
        int[] expected = [.. places.Select(place => place is >= 0 and < 3000 ? samples[place] : 0)];
        Assert.That(Padding.Slice<int>(samples, start, count), Is.EqualTo(expected));
    }
}
