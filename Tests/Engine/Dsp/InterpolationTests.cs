using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class InterpolationTests
{
    [Test]
    public void A_delayed_tone_is_the_tone_at_an_earlier_phase(
        [Values(0.01, -0.39)] double frequency, [Values(0.3, -7.5)] double delay)
    {
        var delayed = Interpolation.Delay(Oscillator.Tone(200, frequency), delay);
        var expected = Oscillator.Tone(200, frequency, -Math.Tau * frequency * delay);
        Assert.That(TestSignals.Distance(delayed[30..^30], expected[30..^30]), Is.LessThan(1e-4));
    }

    [Test]
    public void A_delay_gives_what_the_sinc_gives_sample_by_sample_also_at_the_ends(
        [Values(0, 0.37, -2.5, 95.25, -110.75, 1e12)] double delay)
    {
        var samples = TestSignals.Noise(100);
        Complex32[] expected = [.. Enumerable.Range(0, samples.Length).Select(n => Interpolation.Sinc.At(samples, n - delay))];
        Assert.That(TestSignals.Distance(Interpolation.Delay(samples, delay), expected), Is.LessThan(2e-6));
    }

    [Test]
    public void The_cubic_is_exact_for_a_cubic() =>
        Assert.That(Interpolation.Cubic([0f, 1, 8, 27, 64], 2.5), Is.EqualTo(15.625).Within(1e-5));

    [Test]
    public void Far_outside_the_samples_there_is_zero([Values(-1e12, -40, 1e12)] double position) =>
        Assert.That(Interpolation.Sinc.At([1f, 1], position), Is.Zero);
}
