using TestBench.Engine.Coding;

namespace TestBench.Tests.Engine.Coding;

internal sealed class ConvolutionalInterleaverTests
{
    [Test]
    public void The_dvb_interleaver_delays_branch_j_by_j_packets_and_the_pair_by_eleven()
    {
        var interleaver = ConvolutionalInterleaver.Forney(12, 17);
        int[] stream = [.. Enumerable.Range(1, 3000)];
        int[] sent = interleaver.Interleave(stream);
        Assert.That(sent, Is.EqualTo(stream.Select((value, i) => Math.Max(0, value - (204 * (i % 12))))));
        Assert.That(interleaver.Deinterleave(sent), Is.EqualTo(stream.Select(value => Math.Max(0, value - (11 * 204)))));
    }
}
