using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class CorrelationTests
{
    [Test]
    public void The_peak_lies_at_the_delay([Values(37.3, -12.75)] double delay)
    {
        var pattern = Resampler.Resample(TestSignals.Noise(1000), 2);
        Assert.That(Correlation.PeakLag(Interpolation.Delay(pattern, delay), pattern), Is.EqualTo(delay).Within(0.005));
    }

    [Test]
    public void Sliding_correlation_conjugates_the_pattern()
    {
        Assert.That(Correlation.Sliding([1f, 2, 3], [1f, 10]), Is.EqualTo(new[] { 21f, 32 }));
        var result = Correlation.Sliding([Complex32.One, Complex32.ImaginaryOne], [Complex32.ImaginaryOne]);
        Assert.That(TestSignals.Distance(result, [-Complex32.ImaginaryOne, Complex32.One]), Is.LessThan(1e-6));
    }
}
