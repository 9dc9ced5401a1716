using TestBench.Engine.Dsp;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class FmModulatorTests
{
    [Test]
    public void A_constant_gives_a_tone() => Assert.That(
        TestSignals.Distance(FmModulator.Modulate([2, 2, 2], Math.PI / 4), [new(0, 1), new(-1, 0), new(0, -1)]),
        Is.LessThan(1e-6));
}
