using TestBench.Engine.Modulation;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Modulation;

internal sealed class SoftDemapperTests
{
    [Test]
    public void Searching_each_axis_gives_the_ratios_of_a_search_of_the_plane([Values(2, 4, 8)] int levels)
    {
        var received = TestSignals.Noise(200);
        var demapper = new SoftDemapper(Pam.Gray(levels, Pam.UnitPowerPeak(levels) / Math.Sqrt(2)));
        Assert.That(
            demapper.Demap(received, 0.3), Is.EqualTo(Constellation.Qam(levels * levels).SoftBits(received, 0.3)).Within(1e-4));
    }

    [Test]
    public void A_weight_covers_all_bits_of_its_symbol()
    {
        float[] ratios = [1, -2, 3, 4];
        SoftDemapper.Weigh(ratios, [2, 0.5f]);
        Assert.That(ratios, Is.EqualTo(new[] { 2, -4, 1.5f, 2 }));
    }
}
