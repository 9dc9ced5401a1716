using TestBench.Drivers.Instruments.Link;
using TestBench.Engine.Statistics;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Link;

internal sealed class LinkFrameTests
{
    // The CRC is zlib's crc32 of 02 07 01 00.
    [Test]
    public void The_example_in_the_manual_is_what_goes_on_the_wire()
    {
        string wire = string.Join(' ', new LinkFrame(LinkType.List, 7, [1, 0]).Encode().Select(value => $"{value:X2}"));

        Assert.That(wire, Is.EqualTo("00 04 02 07 01 05 53 30 19 97 00"));
        Assert.That(File.ReadAllText(Repository.PathOf("docs/link.md")), Does.Contain(wire));
    }

    [Test]
    public void Frames_of_every_length_round_a_stuffing_block_come_back([Values(0, 1, 255)] byte filler)
    {
        var deframer = new LinkDeframer();
        foreach (int length in Enumerable.Range(0, 520))
        {
            byte[] payload = [.. Enumerable.Repeat(filler, length)];
            deframer.Add(new LinkFrame(LinkType.Data, 1, payload).Encode());
            Assert.That(deframer.Frames.Dequeue().Payload.SequenceEqual(payload), $"length {length}");
        }

        Assert.That(deframer.DamagedBytes, Is.Zero);
    }

    [Test]
    public void Any_flipped_bit_loses_its_frame_and_not_the_next()
    {
        byte[] first = new LinkFrame(LinkType.Data, 1, new SeededRandom(1).Bytes(300)).Encode();
        for (int bit = 8; bit < 8 * (first.Length - 1); bit++)
        {
            byte[] wire = [.. first, .. new LinkFrame(LinkType.Data, 2, [5]).Encode()];
            wire[bit / 8] ^= (byte)(1 << (bit % 8));
            var deframer = new LinkDeframer();
            deframer.Add(wire);
            Assert.That(deframer.Frames.Single().Sequence, Is.EqualTo(2), $"bit {bit}");
        }
    }
}
