using TestBench.Engine.Coding;
using TestBench.Engine.Statistics;

namespace TestBench.Tests.Engine.Coding;

internal sealed class LfsrTests
{
    [Test]
    public void The_dispersal_sequences_begin_as_published()
    {
        Assert.That(Lfsr.Dvb().Next(32), Is.EqualTo(Bits.FromHex("03F60834")));
        Assert.That(Lfsr.Dab().Next(16), Is.EqualTo(Bits.FromHex("07BE")));
    }

    [Test]
    public void A_primitive_polynomial_runs_through_every_state_but_zero()
    {
        byte[] bits = Lfsr.Dab().Next(511 + 8);
        Assert.That(Enumerable.Range(0, 511).Select(k => Bits.Read(bits.AsSpan(k, 9))), Is.Unique.And.None.Zero);
    }

    [Test]
    public void The_descrambler_finds_its_state_and_triples_a_line_error()
    {
        byte[] data = new SeededRandom(1).Bits(200);
        var (sender, receiver) = (new Lfsr(0x5A5A5, 18, 23), new Lfsr(0, 18, 23));
        byte[] line = Array.ConvertAll(data, bit => sender.Scramble(bit));
        line[100] ^= 1;
        byte[] read = Array.ConvertAll(line, bit => receiver.Descramble(bit));
        Assert.That(Differences.Between<byte>(data, read, 23), Is.EqualTo(new[] { 100, 118, 123 }));
    }
}
