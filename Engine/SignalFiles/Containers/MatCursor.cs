using static System.Buffers.Binary.BinaryPrimitives;

namespace TestBench.Engine.SignalFiles.Containers;

/// <param name="End">Where the next element starts, after any padding.</param>
internal readonly record struct MatTag(int Type, long Bytes, long End);

/// <summary>Reads the elements of one MATLAB variable. It only moves forwards, since the variable may be compressed.</summary>
internal sealed class MatCursor(Stream stream, bool bigEndian) : IDisposable
{
    private const int LongestDescription = 1 << 16;
    private const int Alignment = 8;

    public long Position { get; private set; }

    public MatTag ReadTag()
    {
        // An element of up to four bytes packs its length and type into one word.
        uint first = Word(Read(4));
        if (first > ushort.MaxValue)
        {
            return first >> 16 <= 4 ? new MatTag((ushort)first, first >> 16, Position + 4) : throw new InvalidDataException();
        }

        long bytes = Word(Read(4));
        return new MatTag((int)first, bytes, Position + ((bytes + Alignment - 1) / Alignment * Alignment));
    }

    /// <summary>A short element, such as a name.</summary>
    public byte[] ReadElement()
    {
        var tag = ReadTag();
        byte[] content = tag.Bytes <= LongestDescription ? Read((int)tag.Bytes) : throw new InvalidDataException();
        SkipTo(tag.End);
        return content;
    }

    public int[] ReadIntegers() => [.. ReadElement().Chunk(4).Where(word => word.Length == 4).Select(word => (int)Word(word))];

    public byte[] Read(int count)
    {
        byte[] bytes = new byte[count];
        stream.ReadExactly(bytes);
        Position += count;
        return bytes;
    }

    public void SkipTo(long position)
    {
        if (position < Position || (stream.CanSeek && position > stream.Length))
        {
            throw new InvalidDataException();
        }

        if (stream.CanSeek)
        {
            stream.Position = Position = position;
            return;
        }

        Span<byte> discarded = stackalloc byte[1 << 14];
        while (Position < position)
        {
            int count = (int)Math.Min(discarded.Length, position - Position);
            stream.ReadExactly(discarded[..count]);
            Position += count;
        }
    }

    public void Drain() => stream.CopyTo(Stream.Null);

    /// <summary>Hands over the stream, which the caller then closes.</summary>
    public Stream StreamAt(long position)
    {
        SkipTo(position);
        return stream;
    }

    public void Dispose() => stream.Dispose();

    private uint Word(byte[] bytes) => bigEndian ? ReadUInt32BigEndian(bytes) : ReadUInt32LittleEndian(bytes);
}
