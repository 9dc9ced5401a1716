using TestBench.Engine.Dsp;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class FirDecimatorTests
{
    [Test]
    public void It_equals_filtering_and_dropping(
        [Values(3, 41)] int tapCount, [Values(1, 5)] int factor, [Values(0, 4, 22)] int first)
    {
        float[] taps = TestSignals.RealNoise(tapCount, 2);
        var input = TestSignals.Noise(304);
        var expected = TestSignals.Convolve(input, taps).Skip(first).Where((_, n) => n % factor == 0).ToArray();
        Assert.That(TestSignals.Distance(new FirDecimator(taps, factor).Convolve(input, first), expected), Is.LessThan(1e-4));
    }
}
