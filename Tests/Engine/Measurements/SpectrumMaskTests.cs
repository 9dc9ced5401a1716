using MathNet.Numerics;
using TestBench.Engine;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Tests.Engine.Measurements;

internal sealed class SpectrumMaskTests
{
    private static readonly SpectrumMask Mask = new([(1000, -20), (3000, -40), (3000, -60)]);

    [TestCase(2000, -10)]
    [TestCase(-3500, -40)]
    public void A_spur_20_dB_down_breaks_the_mask_by_the_difference(double spurHz, double marginDb)
    {
        var signal = Oscillator.Tone(9000, 0).Zip(Oscillator.Tone(9000, spurHz / 8000), (a, b) => a + (0.1005f * b)).ToArray();
        var (margin, offsetHz) = Mask.Margin(Spectrum.Of(signal, 8000, 512));
        Assert.That(margin.Value, Is.EqualTo(marginDb).Within(0.01));
        Assert.That(offsetHz, Is.EqualTo(spurHz));
    }

    [Test]
    public void Silence_or_too_narrow_a_capture_gives_no_margin()
    {
        Assert.That(Mask.Margin(Spectrum.Of(new Complex32[2000], 8000, 512)).MarginDb.Value, Is.NaN);
        Assert.That(Mask.Margin(Spectrum.Of(Oscillator.Tone(2000, 0), 5000, 512)).MarginDb.Value, Is.NaN);
        Assert.That(Mask.Margin(Spectrum.Of(Oscillator.Tone(20, 0), 8000, 512)).MarginDb.Value, Is.NaN);
    }

    [Test]
    public void A_mask_that_cannot_fail_is_refused() =>
        Assert.That(() => new SpectrumMask([(1000, 30)]), Throws.TypeOf<InputException>());
}
