using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Tests.Engine.Measurements;

internal sealed class ToneTests
{
    [Test]
    public void Frequency_and_phase_are_found_between_bins([Values(-0.31234, 0.00071)] double frequency)
    {
        var tone = Tone.Strongest(Oscillator.Tone(1000, frequency, 2));
        Assert.That(tone.Frequency, Is.EqualTo(frequency).Within(1e-8));
        Assert.That(tone.Amplitude.Phase, Is.EqualTo(2).Within(1e-4));
    }

    [Test]
    public void A_real_sine_reads_at_its_peak_value()
    {
        var tone = Tone.Strongest([.. Oscillator.Tone(4000, 0.1234).Select(sample => 5 + (3 * sample.Real))]);
        Assert.That(tone.Frequency, Is.EqualTo(0.1234).Within(1e-6));
        Assert.That(tone.Amplitude.Magnitude, Is.EqualTo(3).Within(0.01));
    }
}
