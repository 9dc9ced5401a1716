using TestBench.Engine.Coding;
using static System.Buffers.Binary.BinaryPrimitives;

namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>The pages of an Ogg file (RFC 3533), checked. A decoder would skip a damaged one, and leave a silent gap.</summary>
/// <param name="WholeBytes">Where the last whole page ends.</param>
/// <param name="HasEnd">Whether that page closes the stream.</param>
/// <param name="FirstPackets">Up to three, which are the codec's headers.</param>
internal sealed record OggPages(long WholeBytes, bool HasEnd, IReadOnlyList<byte[]> FirstPackets)
{
    private const int HeaderBytes = 27;
    private const int FlagsAt = 5, SerialAt = 14, NumberAt = 18, CrcAt = 22, SegmentsAt = 26;
    private const int LastPageFlag = 4;
    private const int FullSegment = 255;
    private const int HeaderPackets = 3;
    private const int LongestHeaderPacket = 16 << 20;

    private static readonly Crc PageCrc = new(32, 0x04C11DB7);

    public static OggPages Check(FileSource source)
    {
        using var stream = new BufferedStream(source.Open());
        byte[] buffer = new byte[HeaderBytes + (FullSegment * (1 + FullSegment))];
        var packets = new List<List<byte>> { new() };
        long position = 0;
        uint? serial = null;
        bool hasEnd = false;
        for (uint number = 0; !hasEnd && ReadPage(stream, buffer) is > 0 and int length; number++)
        {
            var page = buffer.AsSpan(0, length);
            uint crc = ReadUInt32LittleEndian(page[CrcAt..]);
            page.Slice(CrcAt, 4).Clear();
            if (!page.StartsWith("OggS"u8) || PageCrc.OfBytes(page) != crc)
            {
                throw source.Refusal($"it is not an Ogg file, or is damaged in the page at byte {position}");
            }

            serial ??= ReadUInt32LittleEndian(page[SerialAt..]);
            if (ReadUInt32LittleEndian(page[SerialAt..]) != serial || ReadUInt32LittleEndian(page[NumberAt..]) != number)
            {
                throw source.Refusal($"a page is missing at byte {position}, or a second stream is mixed in");
            }

            CollectHeaders(page, packets);
            hasEnd = (page[FlagsAt] & LastPageFlag) != 0;
            position += length;
        }

        if (hasEnd && OggReader.Recognises(source.From(position)))
        {
            throw source.Refusal($"a second recording follows at byte {position}; split the file, or convert it to WAV");
        }

        return new OggPages(position, hasEnd, [.. packets.SkipLast(1).Select(packet => packet.ToArray())]);
    }

    /// <returns>The page's length, or 0 if the file ends first.</returns>
    private static int ReadPage(Stream stream, byte[] buffer)
    {
        bool Read(int at, int count) => stream.ReadAtLeast(buffer.AsSpan(at, count), count, throwOnEndOfStream: false) == count;
        if (!Read(0, HeaderBytes) || !Read(HeaderBytes, buffer[SegmentsAt]))
        {
            return 0;
        }

        int bodyAt = HeaderBytes + buffer[SegmentsAt];
        int bodyBytes = buffer[HeaderBytes..bodyAt].Sum(segment => segment);
        return Read(bodyAt, bodyBytes) ? bodyAt + bodyBytes : 0;
    }

    // A segment that is not full ends its packet.
    private static void CollectHeaders(ReadOnlySpan<byte> page, List<List<byte>> packets)
    {
        int at = HeaderBytes + page[SegmentsAt];
        foreach (byte length in page[HeaderBytes..at])
        {
            if (packets.Count > HeaderPackets || packets[^1].Count > LongestHeaderPacket)
            {
                return;
            }

            packets[^1].AddRange(page.Slice(at, length));
            at += length;
            if (length < FullSegment)
            {
                packets.Add([]);
            }
        }
    }
}
