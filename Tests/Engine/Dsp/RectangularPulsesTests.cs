using TestBench.Engine.Dsp;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class RectangularPulsesTests
{
    [Test]
    public void The_lengths_repeat() =>
        Assert.That(new RectangularPulses(3, 1).Shape([1, 2, 3]), Is.EqualTo(new float[] { 1, 1, 1, 2, 3, 3, 3 }));

    [Test]
    public void Each_symbol_of_a_whole_period_is_averaged() =>
        Assert.That(new RectangularPulses(3, 1).Average([1, 2, 6, 4, 9, 9, 9]), Is.EqualTo(new float[] { 3, 4 }));
}
