using TestBench.Engine.Dsp;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class OnePoleFilterTests
{
    [Test]
    public void It_closes_the_same_share_of_the_gap_at_each_sample() =>
        Assert.That(OnePoleFilter.Smooth([1, 1, 1], 0.25, initial: 5), Is.EqualTo(new[] { 4, 3.25f, 2.6875f }));
}
