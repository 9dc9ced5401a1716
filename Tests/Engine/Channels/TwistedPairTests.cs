using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;

namespace TestBench.Tests.Engine.Channels;

internal sealed class TwistedPairTests
{
    [Test]
    public void At_DC_it_is_its_resistance() =>
        Assert.That(new TwistedPair(2).Response(0).Magnitude, Is.EqualTo(220 / (220 + (2 * 286.17578))).Within(1e-4));

    [TestCase(0, 0)]
    [TestCase(2, -27.3)]
    public void A_tone_of_256_kHz_loses_what_an_independent_model_gives(double lengthKm, double gainDb)
    {
        float[] tone = Samples.RealParts(Oscillator.Tone(4096, 1.0 / 16));
        float[] received = new TwistedPair(lengthKm).Apply(tone, 4_096_000);
        Assert.That(Decibels.FromPower(2 * Samples.MeanPower(received.AsSpan(2048, 1024))), Is.EqualTo(gainDb).Within(0.05));
    }
}
