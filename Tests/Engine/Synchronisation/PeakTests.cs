using TestBench.Engine.Synchronisation;

namespace TestBench.Tests.Engine.Synchronisation;

internal sealed class PeakTests
{
    private static readonly float[] Heights = [0, 1, 3, 0, 10, 10, 2];

    [Test]
    public void The_first_of_equal_heights_wins() => Assert.That(Peak.Highest(Heights), Is.EqualTo(4));

    [TestCase(-5, 3, 2)]
    [TestCase(5, 99, 5)]
    public void A_window_may_reach_beyond_the_ends(int first, int last, int peak) =>
        Assert.That(Peak.Between(Heights, first, last), Is.EqualTo(peak));

    [Test]
    public void A_weak_first_path_is_found_before_its_echo() => Assert.That(Peak.FirstReaching(Heights, 0.25f), Is.EqualTo(2));

    [Test]
    public void The_top_of_a_parabola_is_found_between_two_lags()
    {
        float[] heights = [.. Enumerable.Range(0, 8).Select(lag => 50 - ((lag - 3.3f) * (lag - 3.3f)))];
        Assert.That(Peak.Interpolated(heights), Is.EqualTo(3.3).Within(1e-4));
    }
}
