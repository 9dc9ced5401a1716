using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Modulation;

internal sealed class ConstellationTests
{
    private static readonly Constellation[] Regular =
        [.. new[] { 2, 4, 8, 16 }.Select(m => Constellation.Psk(m, 0.3)), .. new[] { 4, 16, 64, 256 }.Select(Constellation.Qam)];

    [Test]
    public void Power_is_one_and_neighbours_differ_in_one_bit([Range(0, 7)] int index)
    {
        var constellation = Regular[index];
        int[] labels = [.. Enumerable.Range(0, constellation.Points.Length)];
        var differing = labels.SelectMany(a => labels
            .Where(b => a != b && (constellation[a] - constellation[b]).Magnitude < 1.01 * constellation.MinimumDistance)
            .Select(b => int.PopCount(a ^ b)));
        Assert.That(differing, Is.Not.Empty.And.All.EqualTo(1));
        Assert.That(Samples.MeanPower(constellation.Points), Is.EqualTo(1).Within(1e-5));
    }

    [Test]
    public void Quick_and_soft_decisions_agree_with_a_full_search([Range(0, 7)] int index)
    {
        var received = TestSignals.Noise(300);
        byte[] expected = Constellation.FromPoints(Regular[index].Points).SliceBits(received);
        Assert.That(Regular[index].SliceBits(received), Is.EqualTo(expected));
        Assert.That(Regular[index].SoftBits(received, 1).Select(ratio => ratio < 0 ? 1 : 0), Is.EqualTo(expected));
        Assert.That(Regular[index].SliceBits(Regular[index].MapBits(expected)), Is.EqualTo(expected));
    }

    [Test]
    public void The_bpsk_ratio_is_4y_over_N0() =>
        Assert.That(Constellation.Psk(2).SoftBits([new Complex32(0.3f, 5)], 0.5)[0], Is.EqualTo(2.4).Within(1e-4));
}
