using TestBench.Engine.Modulation;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Modulation;

[Category(Needs.OutsideProgram)]
internal sealed class ConstellationPeerTests
{
    [Test]
    public void Liquid_dsp_has_the_same_psk([Values(2, 4, 8, 16, 64)] int order) =>
        Compare(Constellation.Psk(order), $"psk{order}");

    [Test]
    public void Liquid_dsp_has_the_same_qam([Values(4, 8, 16, 32, 64, 128, 256)] int order) =>
        Compare(Constellation.Qam(order), $"qam{order}");

    private static void Compare(Constellation ours, string scheme)
    {
        using var peer = new Liquid(scheme);
        var received = TestSignals.Noise(500);
        Assert.That(TestSignals.Distance(ours.Points.ToArray(), peer.Points), Is.LessThan(1e-5));
        Assert.That(ours.Slice(received), Is.EqualTo(received.Select(peer.Slice)));
    }
}
