using TestBench.Engine.Dsp;

namespace TestBench.Tests.Engine.Dsp;

// ASP.NET Core has a namespace of this name.
using Windows = TestBench.Engine.Dsp.Windows;

internal sealed class FirDesignTests
{
    [Test]
    public void A_low_pass_meets_its_specification([Values(50, 80)] int rejectionDb)
    {
        var fir = new Fir(FirDesign.LowPass(0.1, 0.15, rejectionDb));
        double[] gainDb = [.. Enumerable.Range(0, 501).Select(k => Decibels.FromAmplitude(fir.Response(k / 1000.0).Magnitude))];
        Assert.That(gainDb[..101], Is.All.EqualTo(0).Within(0.05));
        Assert.That(gainDb[150..], Is.All.LessThan(-rejectionDb));
    }

    [TestCase(0.0, 0)]
    [TestCase(0.1, 0.5)]
    [TestCase(0.2, 1)]
    [TestCase(0.4, 0)]
    public void A_band_pass_has_half_gain_at_its_edges(double frequency, double gain) =>
        Assert.That(
            new Fir(FirDesign.BandPass(0.1, 0.3, Windows.Hamming(101))).Response(frequency).Magnitude,
            Is.EqualTo(gain).Within(0.01));
}
