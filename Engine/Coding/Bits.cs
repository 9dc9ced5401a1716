using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TestBench.Engine.Coding;

/// <summary>Which bit of a word comes first in a stream.</summary>
public enum BitOrder
{
    /// <summary>The most significant.</summary>
    MsbFirst,

    /// <summary>The least significant.</summary>
    LsbFirst,
}

/// <summary>Conversions between bits, held one to a byte, and the words they form.</summary>
public static class Bits
{
    /// <summary>Unpacks bytes.</summary>
    public static byte[] FromBytes(ReadOnlySpan<byte> bytes, BitOrder order = BitOrder.MsbFirst)
    {
        byte[] bits = new byte[8 * bytes.Length];
        var octets = MemoryMarshal.Cast<byte, ulong>(bits.AsSpan());
        for (int i = 0; i < bytes.Length; i++)
        {
            ulong lsbFirst = Spread(bytes[i]);
            octets[i] = order == BitOrder.LsbFirst ? lsbFirst : BinaryPrimitives.ReverseEndianness(lsbFirst);
        }

        return bits;
    }

    /// <summary>Packs whole bytes; bits left over are dropped.</summary>
    public static byte[] ToBytes(ReadOnlySpan<byte> bits, BitOrder order = BitOrder.MsbFirst) =>
        Array.ConvertAll(ToWords(bits, 8, order), word => (byte)word);

    /// <summary>Unpacks words of <paramref name="width"/> bits.</summary>
    public static byte[] FromWords(ReadOnlySpan<int> words, int width, BitOrder order = BitOrder.MsbFirst)
    {
        byte[] bits = new byte[width * words.Length];
        for (int i = 0; i < words.Length; i++)
        {
            Write(bits.AsSpan(width * i, width), words[i], order);
        }

        return bits;
    }

    /// <summary>Packs whole words; bits left over are dropped.</summary>
    public static int[] ToWords(ReadOnlySpan<byte> bits, int width, BitOrder order = BitOrder.MsbFirst)
    {
        int[] words = new int[bits.Length / width];

        // One place of all words at a time, since a loop over two or three bits costs more than its work.
        for (int position = 0; position < width; position++)
        {
            int place = order == BitOrder.MsbFirst ? width - 1 - position : position;
            for (int i = 0, at = position; place < 32 && i < words.Length; i++, at += width)
            {
                words[i] |= bits[at] << place;
            }
        }

        return words;
    }

    /// <summary>The number that up to 63 bits spell.</summary>
    public static long Read(ReadOnlySpan<byte> bits, BitOrder order = BitOrder.MsbFirst)
    {
        long word = 0;
        for (int i = 0; i < bits.Length; i++)
        {
            word = (word << 1) | bits[order == BitOrder.MsbFirst ? i : bits.Length - 1 - i];
        }

        return word;
    }

    /// <summary>Fills <paramref name="bits"/> with the low bits of a word.</summary>
    public static void Write(Span<byte> bits, long word, BitOrder order = BitOrder.MsbFirst)
    {
        for (int i = 0; i < bits.Length; i++)
        {
            bits[order == BitOrder.MsbFirst ? bits.Length - 1 - i : i] = (byte)((word >> i) & 1);
        }
    }

    /// <summary>Hard decisions on soft bits, where positive means 0.</summary>
    internal static byte[] FromSoft(ReadOnlySpan<float> soft)
    {
        byte[] bits = new byte[soft.Length];
        for (int i = 0; i < bits.Length; i++)
        {
            bits[i] = soft[i] < 0 ? (byte)1 : (byte)0;
        }

        return bits;
    }

    /// <summary>Soft bits that are all equally sure.</summary>
    internal static float[] ToSoft(byte[] bits) => Array.ConvertAll(bits, bit => 1f - (2 * bit));

    /// <summary>Eight bits, the least significant first, as eight bytes in one word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ulong Spread(byte octet)
    {
        // Copy the octet into every byte, keep bit n in byte n, and carry it up to that byte's top.
        const ulong Ones = 0x0101010101010101;
        return ((((octet * Ones) & 0x8040201008040201) + (0x7F * Ones)) >> 7) & Ones;
    }

    /// <summary>Reads zeros and ones, which spaces may group.</summary>
    public static byte[] Parse(string text) => ParseDigits(text, 1, "0 or 1");

    /// <summary>Reads hexadecimal digits, most significant bit first.</summary>
    public static byte[] FromHex(string text) => ParseDigits(text, 4, "a hexadecimal digit");

    /// <summary>Writes bits as zeros and ones.</summary>
    public static string Format(ReadOnlySpan<byte> bits) => string.Concat(bits.ToArray());

    /// <summary>Cuts bits into runs of the given lengths, which must use them all.</summary>
    internal static byte[][] Split(byte[] bits, int[] lengths, string unit)
    {
        long total = lengths.Sum(length => (long)length);
        if (total != bits.Length)
        {
            throw new InputException($"the {unit}s hold {total} bits in all, but {bits.Length} were given");
        }

        int next = 0;
        return Array.ConvertAll(lengths, length => bits[next..(next += length)]);
    }

    /// <summary>Refuses input that does not divide into whole symbols, blocks or frames.</summary>
    public static void RequireMultiple(int bitCount, int unitBits, string unit)
    {
        if (bitCount % unitBits != 0)
        {
            throw new InputException($"{bitCount} bits are not a whole number of {unit}s of {unitBits} bits");
        }
    }

    private static byte[] ParseDigits(string text, int width, string expected)
    {
        var digits = new List<int>(text.Length);
        foreach (char letter in text)
        {
            if (char.IsWhiteSpace(letter))
            {
                continue;
            }

            int digit = "0123456789ABCDEF".IndexOf(char.ToUpperInvariant(letter), StringComparison.Ordinal);
            if (digit < 0 || digit >= 1 << width)
            {
                throw new InputException($"'{letter}' in '{text}' is not {expected}");
            }

            digits.Add(digit);
        }

        return FromWords(CollectionsMarshal.AsSpan(digits), width);
    }
}
