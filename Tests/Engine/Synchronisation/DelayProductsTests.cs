using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Synchronisation;

namespace TestBench.Tests.Engine.Synchronisation;

internal sealed class DelayProductsTests
{
    [Test]
    public void A_tone_turns_by_its_frequency_whatever_its_phase([Values(0, 2.5)] double phaseRadians)
    {
        var tone = Oscillator.Tone(40, 0.02, phaseRadians);
        var products = DelayProducts.Of(tone, lag: 3);
        Assert.That(products[..3], Is.All.EqualTo(Complex32.Zero));
        Assert.That(products[3..].Select(product => product.Phase), Is.All.EqualTo(Math.Tau * 0.06).Within(1e-5));
        Assert.That(DelayProducts.Sum(tone, lag: 3).Phase, Is.EqualTo(Math.Tau * 0.06).Within(1e-5));
    }

    [Test]
    public void A_cyclic_sequence_begins_with_the_step_from_its_end()
    {
        Complex32[] expected = [new(0, -3), 2, new(0, 6)];
        Assert.That(DelayProducts.Cyclic([1, 2, new Complex32(0, 3)], lag: 1), Is.EqualTo(expected));
    }
}
