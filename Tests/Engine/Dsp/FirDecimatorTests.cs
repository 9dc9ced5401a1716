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

    [Test]
    public void A_given_count_cuts_a_long_output_short_or_pads_it([Values(1, 1921, 5000)] int count)
    {
        float[] taps = TestSignals.RealNoise(41, 2);
        var input = TestSignals.Noise(12_000);
        var kept = TestSignals.Convolve(input, taps).Skip(7).Where((_, n) => n % 3 == 0).ToArray();
        var actual = new FirDecimator(taps, factor: 3).Convolve(input, first: 7, count);
        Assert.That(actual, Has.Length.EqualTo(count));
        Assert.That(TestSignals.Distance(actual, Padding.Slice(kept, 0, count)), Is.LessThan(1e-4));
    }
}
