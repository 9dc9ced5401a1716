using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Channels;

internal sealed class MultipathTests
{
    [Test]
    public void A_tone_meets_the_sum_of_the_delayed_paths([Values(3, 2.4)] double delay)
    {
        var channel = new Multipath(new Ray(0, 4), new Ray(delay, new Complex32(0, 3))).AtUnitPower();
        var response = 0.8f + (new Complex32(0, 0.6f) * Phase.Phasor(-Math.Tau * 0.1 * delay));
        var tone = Oscillator.Tone(200, 0.1);
        Assert.That(
            TestSignals.Distance(channel.Apply(tone)[50..150], [.. tone[50..150].Select(x => x * response)]), Is.LessThan(1e-3));
    }

    [Test]
    public void A_whole_delay_moves_the_samples_and_cuts_off_what_outlasts_them([Values(-3, 0, 3, 20, 21)] int delay)
    {
        var samples = TestSignals.Noise(20);
        Assert.That(new Multipath(new Ray(delay, 1)).Apply(samples), Is.EqualTo(Padding.Slice(samples, -delay, samples.Length)));
    }
}
