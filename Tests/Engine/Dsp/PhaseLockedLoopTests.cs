using TestBench.Engine.Dsp;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class PhaseLockedLoopTests
{
    [Test]
    public void It_follows_a_frequency_offset_with_no_phase_error()
    {
        var filter = LoopFilter.ForBandwidth(0.02);
        var loop = new PhaseLockedLoop(filter);
        double error = double.NaN;
        foreach (var sample in Oscillator.Tone(1000, 0.002, 1))
        {
            loop.Advance(error = loop.Derotate(sample).Phase);
        }

        Assert.That(error, Is.Zero.Within(1e-5));
        Assert.That(filter.Integral, Is.EqualTo(Math.Tau * 0.002).Within(1e-6));
    }

    [Test]
    public void Its_impulse_response_has_the_noise_bandwidth_asked_for()
    {
        var loop = new PhaseLockedLoop(LoopFilter.ForBandwidth(0.01));
        double energy = 0;
        for (int n = 0; n < 3000; n++)
        {
            loop.Advance((n == 0 ? 1 : 0) - loop.PhaseRadians);
            energy += loop.PhaseRadians * loop.PhaseRadians;
        }

        Assert.That(energy / 2, Is.EqualTo(0.01).Within(2).Percent);
    }
}
