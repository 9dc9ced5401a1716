using TestBench.Engine.Modulation;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Modulation;

internal sealed class PamTests
{
    [Test]
    public void Liquid_dsp_has_the_same_levels_labels_and_decisions([Values(2, 4, 8, 16)] int order)
    {
        using var peer = new Liquid($"ask{order}");
        var pam = Pam.Gray(order, Pam.UnitPowerPeak(order));
        float[] received = TestSignals.RealNoise(300);
        Assert.That(pam.Levels.ToArray(), Is.EqualTo(peer.Points.Select(point => point.Real)).Within(1e-5));
        Assert.That(received.Select(pam.Slice), Is.EqualTo(received.Select(sample => peer.Slice(sample))));
    }

    [Test]
    public void Uneven_levels_are_cut_halfway_and_a_tie_goes_up() =>
        Assert.That(new[] { -9, 0.49f, 0.5f, 2.9f, 3 }.Select(new Pam(5, 0, 1).Slice), Is.EqualTo(new[] { 1, 1, 2, 2, 0 }));
}
