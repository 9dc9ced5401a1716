namespace TestBench.Engine.Coding;

/// <summary>A cyclic redundancy check of 1 to 64 bits, in the parameters of Williams's model that CRC catalogues use.</summary>
public sealed class Crc
{
    private readonly ulong[] _table = new ulong[256];
    private readonly ulong _polynomial;
    private readonly ulong _initial;
    private readonly ulong _finalXor;
    private readonly bool _reflectIn;
    private readonly bool _reflectOut;

    /// <summary>A check with the parameters that a catalogue gives.</summary>
    /// <param name="polynomial">Without its highest term: x^16 + x^12 + x^5 + 1 is 0x1021.</param>
    /// <param name="reflectIn">Each byte enters least significant bit first, as a UART sends it.</param>
    public Crc(
        int width, ulong polynomial, ulong initial = 0, bool reflectIn = false, bool reflectOut = false, ulong finalXor = 0)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(width, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(width, 64);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(polynomial | initial | finalXor, ulong.MaxValue >> (64 - width));
        (Width, _reflectIn, _reflectOut, _finalXor) = (width, reflectIn, reflectOut, finalXor);

        // The register sits at the top of 64 bits, so one byte table serves every width.
        _polynomial = polynomial << (64 - width);
        _initial = initial << (64 - width);
        for (uint value = 0; value < _table.Length; value++)
        {
            ulong register = reflectIn ? Reverse(value) : (ulong)value << 56;
            for (int bit = 0; bit < 8; bit++)
            {
                register = Shift(register);
            }

            _table[value] = reflectIn ? Reverse(register) : register;
        }
    }

    /// <summary>CRC-32/ISO-HDLC, as in Ethernet and zlib.</summary>
    public static Crc Crc32 { get; } = new(32, 0x04C11DB7, 0xFFFFFFFF, reflectIn: true, reflectOut: true, 0xFFFFFFFF);

    /// <summary>The number of check bits.</summary>
    public int Width { get; }

    /// <summary>The check value of whole bytes.</summary>
    public ulong OfBytes(ReadOnlySpan<byte> bytes)
    {
        ulong register = _reflectIn ? Reverse(_initial) : _initial;
        foreach (byte value in bytes)
        {
            register = _reflectIn
                ? (register >> 8) ^ _table[(byte)register ^ value]
                : (register << 8) ^ _table[(register >> 56) ^ value];
        }

        return Finish(_reflectIn ? Reverse(register) : register);
    }

    /// <summary>The check value of any number of bits.</summary>
    /// <param name="bits">One bit to a byte, in the order they are sent, so reflection of the input does not apply.</param>
    public ulong OfBits(ReadOnlySpan<byte> bits)
    {
        ulong register = _initial;
        foreach (byte bit in bits)
        {
            register = Shift(register ^ ((ulong)bit << 63));
        }

        return Finish(register);
    }

    /// <summary>The check bits to send after <paramref name="bits"/>, highest power of x first.</summary>
    public byte[] CheckBits(ReadOnlySpan<byte> bits)
    {
        ulong check = OfBits(bits);
        return [.. Enumerable.Range(0, Width).Select(i => (byte)((check >> (_reflectOut ? i : Width - 1 - i)) & 1))];
    }

    /// <summary>Whether a frame ends in the check bits of what comes before them.</summary>
    public bool Verify(ReadOnlySpan<byte> frameBits) =>
        frameBits.Length >= Width && frameBits[^Width..].SequenceEqual(CheckBits(frameBits[..^Width]));

    private static ulong Reverse(ulong word)
    {
        word = ((word >> 1) & 0x5555555555555555) | ((word & 0x5555555555555555) << 1);
        word = ((word >> 2) & 0x3333333333333333) | ((word & 0x3333333333333333) << 2);
        word = ((word >> 4) & 0x0F0F0F0F0F0F0F0F) | ((word & 0x0F0F0F0F0F0F0F0F) << 4);
        return System.Buffers.Binary.BinaryPrimitives.ReverseEndianness(word);
    }

    private ulong Shift(ulong register) => (register << 1) ^ (register >> 63 == 1 ? _polynomial : 0);

    private ulong Finish(ulong register) => (_reflectOut ? Reverse(register) : register >> (64 - Width)) ^ _finalXor;
}
