using TestBench.Engine.Dsp;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class FftTests
{
    [Test]
    public void It_follows_the_definition_and_inverts([Values(1, 2, 8, 32, 60, 128, 512)] int size)
    {
        var input = TestSignals.Noise(size);
        var expected = Enumerable.Range(0, size)
            .Select(k => input.Select((x, n) => x * Phase.Phasor(-Math.Tau * k * n / size)).Aggregate((a, b) => a + b)).ToArray();
        var data = input.ToArray();
        Fft.Forward(data);
        Assert.That(TestSignals.Distance(data, expected), Is.LessThan(2e-4));
        Fft.Inverse(data);
        Assert.That(TestSignals.Distance(data, input), Is.LessThan(1e-5));
    }
}
