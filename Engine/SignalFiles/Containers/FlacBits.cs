using System.Numerics;

namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>The bits of FLAC frames, highest first, with the two checks that cover them.</summary>
internal sealed class FlacBits(Stream stream)
{
    private static readonly ushort[] HeaderCrcTable = CrcTable(0x0700);
    private static readonly ushort[] FrameCrcTable = CrcTable(0x8005);

    private readonly byte[] _buffer = new byte[1 << 16];
    private int _next;
    private int _filled;

    // The unread bits stand at the top. Between calls there are fewer than eight, so the checks never run ahead.
    private ulong _word;
    private int _count;
    private ushort _headerCrc;
    private ushort _frameCrc;

    /// <summary>Whether the bytes since <see cref="StartFrame"/> end in their own CRC-8.</summary>
    public bool HeaderCrcHolds => _headerCrc == 0;

    /// <summary>Whether the bytes since <see cref="StartFrame"/> end in their own CRC-16.</summary>
    public bool FrameCrcHolds => _frameCrc == 0;

    public bool IsAtEnd() => _next == _filled && !Refill();

    public void StartFrame() => (_headerCrc, _frameCrc) = (0, 0);

    public void SkipToByte() => (_word, _count) = (0, 0);

    public int Small(int bits) => (int)Unsigned(bits);

    public long Unsigned(int bits) => bits == 0 ? 0 : (long)(Take(bits) >> (64 - bits));

    public long Signed(int bits) => bits == 0 ? 0 : (long)Take(bits) >> (64 - bits);

    /// <summary>The number of zeros before the next one.</summary>
    public long Unary()
    {
        long zeros = 0;
        while (_word == 0)
        {
            zeros += _count;
            _count = 0;
            TakeByte();
        }

        int leading = BitOperations.LeadingZeroCount(_word);
        Take(leading + 1);
        return zeros + leading;
    }

    // The 8-bit check is kept in the top of 16 bits, so that one kind of table serves both.
    private static ushort[] CrcTable(int polynomial)
    {
        ushort[] table = new ushort[256];
        for (int value = 0; value < table.Length; value++)
        {
            int register = value << 8;
            for (int bit = 0; bit < 8; bit++)
            {
                register = (register << 1) ^ ((register & 0x8000) != 0 ? polynomial : 0);
            }

            table[value] = (ushort)register;
        }

        return table;
    }

    private ulong Take(int bits)
    {
        while (_count < bits)
        {
            TakeByte();
        }

        ulong word = _word;
        _word <<= bits;
        _count -= bits;
        return word;
    }

    private void TakeByte()
    {
        if (IsAtEnd())
        {
            throw new EndOfStreamException();
        }

        byte value = _buffer[_next++];
        _word |= (ulong)value << (56 - _count);
        _count += 8;
        _headerCrc = HeaderCrcTable[(_headerCrc >> 8) ^ value];
        _frameCrc = (ushort)((_frameCrc << 8) ^ FrameCrcTable[(_frameCrc >> 8) ^ value]);
    }

    private bool Refill()
    {
        _next = 0;
        _filled = stream.Read(_buffer);
        return _filled > 0;
    }
}
