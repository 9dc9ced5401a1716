using TestBench.Engine.Dsp;
using TestBench.Engine.Synchronisation;

namespace TestBench.Tests.Engine.Synchronisation;

internal sealed class PhaseSlopeTests
{
    [Test]
    public void A_tone_gives_its_frequency_and_first_phase([Values(-0.45, 0.003, 0.3)] double frequency)
    {
        var tone = Oscillator.Tone(100, frequency, 1);
        Assert.That(PhaseSlope.Fit(tone).AtZero, Is.EqualTo(1).Within(1e-4));
        Assert.That(PhaseSlope.Fit(tone).Slope.Value, Is.EqualTo(Math.Tau * frequency).Within(1e-6));
        var angles = tone.Select(sample => (double)sample.Phase);
        Assert.That(PhaseSlope.Fit(angles).Slope.Value, Is.EqualTo(Math.Tau * frequency).Within(1e-6));
    }

    [Test]
    public void Fine_errors_count_by_their_weights()
    {
        double[] followed = [.. Enumerable.Range(0, 64).Select(k => 0.5 * k)];
        float[] weights = [.. followed.Select((_, k) => 1f + (k % 3))];
        float[] errors = [.. weights.Select((weight, k) => weight * 0.001f * k)];
        Assert.That(PhaseSlope.Fit(followed, errors, weights).RadiansPerStep.Value, Is.EqualTo(0.501).Within(1e-7));
    }
}
