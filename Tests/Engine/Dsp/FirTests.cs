using TestBench.Engine.Dsp;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class FirTests
{
    [Test]
    public void Convolution_follows_its_definition([Values(1, 7, 128, 133)] int tapCount, [Values(1, 50, 1003)] int length)
    {
        float[] taps = TestSignals.RealNoise(tapCount, 2);
        var input = TestSignals.Noise(length);
        var expected = TestSignals.Convolve(input, taps);
        var fir = new Fir(taps);
        Assert.That(TestSignals.Distance(fir.Convolve(input), expected), Is.LessThan(1e-4));
        Assert.That(TestSignals.Distance(fir.Filter(input), expected[..length]), Is.LessThan(1e-4));
        Assert.That(TestSignals.Distance(fir.Centred(input), expected[fir.Delay..][..length]), Is.LessThan(1e-4));
        Assert.That(fir.Convolve(Samples.RealParts(input)), Is.EqualTo(Samples.RealParts(expected)).Within(1e-4));
    }

    [Test]
    public void A_delay_of_one_sample_lags_a_quarter_cycle_at_a_quarter_of_the_rate() =>
        Assert.That(new Fir([0, 1]).Response(0.25).Phase, Is.EqualTo(-Math.PI / 2).Within(1e-9));
}
