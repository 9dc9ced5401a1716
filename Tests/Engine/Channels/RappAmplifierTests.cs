using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Channels;

internal sealed class RappAmplifierTests
{
    [TestCase(0.01f, 0.01)]
    [TestCase(2f, 1.68179)]
    [TestCase(100f, 2)]
    public void It_is_linear_for_small_signals_and_saturates(float input, double output) =>
        Assert.That(new RappAmplifier(2, 2).Amplify(new Complex32(0, input)).Imaginary, Is.EqualTo(output).Within(1e-4));

    [Test]
    public void The_distortion_is_orthogonal_to_the_signal()
    {
        var signal = TestSignals.Noise(1000);
        Complex32[] error = [.. new RappAmplifier(2, 1).Distort(signal).Zip(signal, (a, b) => a - b)];
        Assert.That(Correlation.Dot(error, signal).Magnitude, Is.LessThan(0.01));
        Assert.That(Samples.MeanPower(error), Is.GreaterThan(0.01));
    }
}
