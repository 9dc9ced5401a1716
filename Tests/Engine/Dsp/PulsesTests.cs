using TestBench.Engine.Dsp;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class PulsesTests
{
    [Test]
    public void Two_root_raised_cosines_make_a_raised_cosine([Values(0.2, 0.25, 0.5, 1)] double rollOff)
    {
        float[] root = Pulses.RootRaisedCosine(4, 40, rollOff);
        float[] both = Samples.Scaled(new Fir(root).Centred(root), 0.25);
        Assert.That(both, Is.EqualTo(Pulses.RaisedCosine(4, 40, rollOff)).Within(5e-4));
        Assert.That(root[160], Is.EqualTo(1 - rollOff + (4 * rollOff / Math.PI)).Within(1e-6));
    }

    [Test]
    public void The_gaussian_filter_is_3_dB_down_at_its_bandwidth() =>
        Assert.That(new Fir(Pulses.Gaussian(8, 3, 0.5)).Response(0.5 / 8).Magnitude, Is.EqualTo(Math.Sqrt(0.5)).Within(1e-4));
}
