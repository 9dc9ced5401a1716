using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace TestBench.Engine.Statistics;

/// <summary>
/// xoshiro256++ (Blackman and Vigna). Unlike <see cref="Random"/>, its sequence is fixed for good, so a stored seed
/// repeats its run on any machine and any later runtime.
/// </summary>
public sealed class SeededRandom
{
    private ulong _s0, _s1, _s2, _s3;

    /// <summary>A stream that is the same for the same seed and purpose, on any machine.</summary>
    /// <param name="seed">The run's seed.</param>
    /// <param name="purpose">Names the stream; different purposes give independent streams from one seed.</param>
    public SeededRandom(long seed, string purpose = "")
    {
        ReadOnlySpan<byte> state = SHA256.HashData(Encoding.UTF8.GetBytes(FormattableString.Invariant($"{seed}/{purpose}")));
        _s0 = BinaryPrimitives.ReadUInt64LittleEndian(state);
        _s1 = BinaryPrimitives.ReadUInt64LittleEndian(state[8..]);
        _s2 = BinaryPrimitives.ReadUInt64LittleEndian(state[16..]);
        _s3 = BinaryPrimitives.ReadUInt64LittleEndian(state[24..]);
    }

    /// <summary>64 random bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextUInt64()
    {
        ulong s0 = _s0, s1 = _s1, s2 = _s2 ^ s0, s3 = _s3;
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        s3 ^= s1;
        _s0 = s0 ^ s3;
        _s1 = s1 ^ s2;
        _s2 = s2 ^ (s1 << 17);
        _s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>Uniform in [0, 1).</summary>
    public double NextDouble() => (NextUInt64() >> 11) * (1.0 / (1UL << 53));

    /// <summary>Uniform in [low, high).</summary>
    public double NextDouble(double low, double high) => low + ((high - low) * NextDouble());

    /// <summary>Uniform in 0 to count − 1.</summary>
    public int Next(int count) => (int)Math.BigMul(NextUInt64(), (ulong)count, out _);

    /// <summary>Random bits, one to a byte.</summary>
    public byte[] Bits(int count)
    {
        InputLimits.CheckElements(count);
        byte[] bits = new byte[count];
        var octets = MemoryMarshal.Cast<byte, ulong>(bits.AsSpan());
        ulong word = 0;
        for (int i = 0; i < octets.Length; i++, word >>= 8)
        {
            word = (i & 7) == 0 ? NextUInt64() : word;
            octets[i] = Coding.Bits.Spread((byte)word);
        }

        for (int i = 8 * octets.Length; i < count; i++, word >>= 1)
        {
            word = (i & 63) == 0 ? NextUInt64() : word;
            bits[i] = (byte)(word & 1);
        }

        return bits;
    }

    /// <summary>Random bytes.</summary>
    public byte[] Bytes(int count) => [.. Symbols(count, 256).Select(value => (byte)value)];

    /// <summary>Random symbols, each in 0 to alphabetSize − 1.</summary>
    public int[] Symbols(int count, int alphabetSize)
    {
        InputLimits.CheckElements(count);
        int[] symbols = new int[count];
        for (int i = 0; i < count; i++)
        {
            symbols[i] = Next(alphabetSize);
        }

        return symbols;
    }
}
