using System.Numerics;

namespace TestBench.Engine.Coding;

/// <summary>
/// A linear feedback shift register, s[k] = s[k − d1] xor s[k − d2] xor ..., for PN sequences and both kinds of scrambler.
/// Its state runs on from call to call.
/// </summary>
internal sealed class Lfsr
{
    private readonly ulong _taps;

    /// <param name="state">The bits before the first output: bit 0 is s[−1], bit 1 is s[−2], and so on.</param>
    /// <param name="delays">The exponents of the polynomial: 14 and 15 for 1 + x^−14 + x^−15.</param>
    public Lfsr(ulong state, params ReadOnlySpan<int> delays)
    {
        State = state;
        foreach (int delay in delays)
        {
            _taps |= delay is >= 1 and <= 64 ? 1UL << (delay - 1) : throw new ArgumentOutOfRangeException(nameof(delays));
        }
    }

    /// <summary>The last 64 bits shifted in, the newest as bit 0.</summary>
    public ulong State { get; private set; }

    /// <summary>The XOR of the tapped bits. With <see cref="Shift"/> it builds scramblers that have guard logic.</summary>
    public byte Feedback => (byte)(BitOperations.PopCount(State & _taps) & 1);

    /// <summary>The energy dispersal of DVB, which begins 03 F6 08 34.</summary>
    public static Lfsr Dvb() => new(0b000_0000_1010_1001, 14, 15);

    /// <summary>The energy dispersal of DAB, which begins 07 BE.</summary>
    public static Lfsr Dab() => new(0b1_1111_1111, 5, 9);

    /// <summary>Shifts a bit in and returns it.</summary>
    public byte Shift(int bit)
    {
        State = (State << 1) | (uint)bit;
        return (byte)bit;
    }

    /// <summary>The next bits of the PN sequence.</summary>
    public byte[] Next(int count) => Whiten(new byte[count]);

    /// <summary>The additive scrambler: the bits XOR the PN sequence. From the same state it is its own inverse.</summary>
    public byte[] Whiten(ReadOnlySpan<byte> bits)
    {
        byte[] output = new byte[bits.Length];
        for (int i = 0; i < bits.Length; i++)
        {
            output[i] = (byte)(bits[i] ^ Shift(Feedback));
        }

        return output;
    }

    /// <summary>The self-synchronising scrambler: y[k] = x[k] xor y[k − d1] xor y[k − d2] xor ...</summary>
    public byte Scramble(int bit) => Shift(bit ^ Feedback);

    /// <summary>Undoes <see cref="Scramble"/>. From a wrong state, only the bits within the longest delay are wrong.</summary>
    public byte Descramble(int line)
    {
        byte bit = (byte)(line ^ Feedback);
        Shift(line);
        return bit;
    }
}
