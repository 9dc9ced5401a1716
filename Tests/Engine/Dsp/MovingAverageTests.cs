using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class MovingAverageTests
{
    [Test]
    public void The_window_is_centred_and_cut_short_at_the_ends()
    {
        Assert.That(MovingAverage.Centred([0f, 6, 3, 9], 1), Is.EqualTo(new[] { 3f, 3, 6, 6 }));
        Assert.That(MovingAverage.Centred([new Complex32(1, 2), new Complex32(3, 6)], 5), Is.All.EqualTo(new Complex32(2, 4)));
    }
}
