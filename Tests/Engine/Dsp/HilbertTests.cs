using TestBench.Engine.Dsp;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class HilbertTests
{
    [Test]
    public void A_cosine_becomes_a_phasor()
    {
        var phasor = Oscillator.Tone(3000, 0.11);
        Assert.That(
            TestSignals.Distance(Hilbert.Analytic(Samples.RealParts(phasor))[500..^500], phasor[500..^500]), Is.LessThan(3e-3));
    }
}
