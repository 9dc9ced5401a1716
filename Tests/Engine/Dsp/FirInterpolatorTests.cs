using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class FirInterpolatorTests
{
    [Test]
    public void It_equals_zero_stuffing_and_filtering([Values(3, 41)] int tapCount, [Values(1, 5, 8)] int factor)
    {
        float[] taps = TestSignals.RealNoise(tapCount, 2);
        var input = TestSignals.Noise(1024);
        var expected = TestSignals.Convolve(
            [.. input.SelectMany(x => Enumerable.Repeat(Complex32.Zero, factor - 1).Prepend(x))], taps);
        Assert.That(TestSignals.Distance(new FirInterpolator(taps, factor).Convolve(input), expected), Is.LessThan(1e-4));
    }

    [Test]
    public void A_given_length_cuts_the_output_short_or_pads_it([Values(3, 41)] int tapCount, [Values(4001, 9000)] int length)
    {
        var interpolator = new FirInterpolator(TestSignals.RealNoise(tapCount, 2), factor: 5);
        var input = TestSignals.Noise(1024);
        var actual = interpolator.Convolve(input, length);
        Assert.That(actual, Has.Length.EqualTo(length));
        Assert.That(TestSignals.Distance(actual, Padding.Slice(interpolator.Convolve(input), 0, length)), Is.LessThan(1e-4));
    }
}
