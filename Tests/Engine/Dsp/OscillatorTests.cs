using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class OscillatorTests
{
    [Test]
    public void The_phase_runs_on_across_calls_without_drift()
    {
        var samples = Enumerable.Repeat(Complex32.One, 200_001).ToArray();
        var oscillator = new Oscillator(0.123456789, 1);
        oscillator.Mix(samples.AsSpan(0, 77));
        oscillator.Mix(samples.AsSpan(77));
        Assert.That(
            samples[^1].Phase, Is.EqualTo(Math.IEEERemainder(1 + (Math.Tau * 0.123456789 * 200_000), Math.Tau)).Within(1e-6));
    }
}
