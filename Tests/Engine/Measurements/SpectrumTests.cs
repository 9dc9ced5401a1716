using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Measurements;

internal sealed class SpectrumTests
{
    [Test]
    public void Tones_read_at_their_power_and_frequency()
    {
        var signal = Oscillator.Tone(20000, 0.01).Zip(Oscillator.Tone(20000, -0.24), (a, b) => a + (0.01f * b)).ToArray();
        var spectrum = Spectrum.Of(signal, 50_000, Welch.SegmentFor(100, 50_000));
        Assert.That(spectrum.BandPower(200, 800), Is.EqualTo(1).Within(1e-3));
        Assert.That(spectrum.AdjacentChannelPowerDb(-12_500, 6000), Is.EqualTo(-40).Within(0.01));
        Assert.That(spectrum.AdjacentChannelPowerDb(24_000, 6000), Is.NaN);
        Assert.That(Spectrum.Of(Samples.RealParts(signal), 50_000, 512).BandPower(0, 1000), Is.EqualTo(0.5).Within(1e-3));
    }

    [Test]
    public void The_uncertainty_covers_the_true_width_of_white_noise()
    {
        var widths = Enumerable.Range(0, 60)
            .Select(seed => Spectrum.Of(TestSignals.Noise(8000, seed), 1000, 128).Measure(s => s.OccupiedBandwidthHz(0.5)))
            .ToArray();
        Assert.That(widths.Count(width => Math.Abs(width.Value - 500) <= width.Uncertainty), Is.GreaterThanOrEqualTo(53));
        Assert.That(widths.Average(width => width.Uncertainty), Is.LessThan(20));
    }
}
