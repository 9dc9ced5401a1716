using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class FmDiscriminatorTests
{
    [Test]
    public void It_gives_the_phase_step_in_every_quadrant()
    {
        var input = TestSignals.Noise(1000);
        float[] expected = [0, .. input.Skip(1).Zip(input, (now, before) => (now * before.Conjugate()).Phase)];
        Assert.That(FmDiscriminator.Demodulate(input), Is.EqualTo(expected).Within(1e-6));
    }

    [Test]
    public void Silence_gives_zero() => Assert.That(FmDiscriminator.Demodulate(new Complex32[9]), Is.All.Zero);
}
