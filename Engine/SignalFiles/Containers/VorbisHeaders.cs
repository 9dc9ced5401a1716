using System.Numerics;

namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>Walks the three headers of a Vorbis stream, because the decoder sizes its tables by whatever they claim.</summary>
internal sealed class VorbisHeaders
{
    private const int MostChannels = 8;
    private const int MarkBytes = 7;

    // libvorbis at its highest quality needs about a tenth of this.
    private const long MostCodebookValues = 1 << 21;

    private readonly byte[] _packet;
    private long _bit = 8 * MarkBytes;

    private VorbisHeaders(byte[] packet) => _packet = packet;

    public static (int Channels, double RateHz) Check(FileSource source, IReadOnlyList<byte[]> packets)
    {
        if (packets.Count > 0 && !packets[0].AsSpan().StartsWith("\u0001vorbis"u8))
        {
            string codec = packets[0].AsSpan().StartsWith("OpusHead"u8) ? "Opus" : "something other than Vorbis";
            throw source.Refusal($"it is an Ogg file of {codec}, which is not read; convert it to WAV or FLAC");
        }

        try
        {
            Require(packets.Count == 3);
            new VorbisHeaders(packets[1]).SkipComments();
            new VorbisHeaders(packets[2]).SkipCodebooks();
            return new VorbisHeaders(packets[0]).ReadIdentification();
        }
        catch (InvalidDataException e)
        {
            throw new InputException($"{source.Name}: its Vorbis headers are cut short or damaged", e);
        }
    }

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException();
        }
    }

    private (int Channels, double RateHz) ReadIdentification()
    {
        const int BitRateBits = 3 * 32;
        long version = Read(32);
        long channels = Read(8);
        long rateHz = Read(32);
        Skip(BitRateBits);
        long shortBlockLog2 = Read(4);
        long longBlockLog2 = Read(4);
        Require(version == 0 && channels is > 0 and <= MostChannels && rateHz is > 0 and <= int.MaxValue);
        Require(shortBlockLog2 >= 6 && shortBlockLog2 <= longBlockLog2 && longBlockLog2 <= 13);
        return ((int)channels, rateHz);
    }

    // The vendor, then a list of comments. Each text follows its length in bytes.
    private void SkipComments()
    {
        Skip(8 * Read(32));
        for (long left = Read(32); left > 0; left--)
        {
            Skip(8 * Read(32));
        }
    }

    private void SkipCodebooks()
    {
        const int CodebookSync = 0x564342;
        long values = 0;
        for (long left = Read(8) + 1; left > 0; left--)
        {
            Require(Read(24) == CodebookSync);
            long dimensions = Read(16);
            long entries = Read(24);
            values += dimensions * entries;
            Require(dimensions > 0 && values <= MostCodebookValues);
            SkipCodewordLengths(entries);
            SkipLookupTable(dimensions, entries);
        }
    }

    private void SkipCodewordLengths(long entries)
    {
        const int LengthBits = 5;
        bool isOrdered = Read(1) == 1;
        if (isOrdered)
        {
            Skip(LengthBits);
            for (long left = entries; left > 0;)
            {
                left -= Read(BitOperations.Log2((ulong)left) + 1);
                Require(left >= 0);
            }

            return;
        }

        bool isSparse = Read(1) == 1;
        for (long entry = 0; entry < entries; entry++)
        {
            Skip(!isSparse || Read(1) == 1 ? LengthBits : 0);
        }
    }

    private void SkipLookupTable(long dimensions, long entries)
    {
        const int None = 0, Lattice = 1, Listed = 2;
        long type = Read(4);
        Require(type <= Listed);
        if (type == None)
        {
            return;
        }

        // The least value and the step, the width of a multiplier, and a flag.
        Skip(2 * 32);
        long width = Read(4) + 1;
        Skip(1);
        long latticeSide = (long)Math.Floor(Math.Pow(entries + 0.5, 1.0 / dimensions));
        Skip(width * (type == Lattice ? latticeSide : entries * dimensions));
    }

    // Vorbis packs the lowest bit first.
    private long Read(int bits)
    {
        long first = _bit;
        Skip(bits);
        long value = 0;
        for (long at = _bit - 1; at >= first; at--)
        {
            value = (value << 1) | (long)((_packet[at / 8] >> (int)(at % 8)) & 1);
        }

        return value;
    }

    private void Skip(long bits)
    {
        _bit += bits;
        Require(_bit <= 8L * _packet.Length);
    }
}
