using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.KissTnc;

/// <summary>The framing of AX.25, section 3: flags, bit stuffing and the frame check sequence (FCS).</summary>
internal static class Hdlc
{
    public const int FcsOctets = 2;
    public const int FlagBits = 8;

    /// <summary>A zero is stuffed after this many ones.</summary>
    public const int MostOnes = 5;

    /// <summary>CRC-16/X-25.</summary>
    public static Crc Fcs { get; } = new(16, 0x1021, 0xFFFF, reflectIn: true, reflectOut: true, 0xFFFF);

    public static ReadOnlySpan<byte> Flag => [0, 1, 1, 1, 1, 1, 1, 0];

    public static byte[] Flags(int count) => [.. Enumerable.Range(0, count * FlagBits).Select(n => Flag[n % FlagBits])];

    public static byte[] BitsOf(ReadOnlySpan<byte> octets) => Bits.FromBytes(octets, BitOrder.LsbFirst);

    public static byte[] WithFcs(byte[] frame)
    {
        ulong check = Fcs.OfBytes(frame);
        return [.. frame, (byte)check, (byte)(check >> 8)];
    }

    public static byte[] Stuffed(ReadOnlySpan<byte> bits)
    {
        List<byte> stuffed = [];
        int ones = 0;
        foreach (byte bit in bits)
        {
            stuffed.Add(bit);
            ones = bit == 1 ? ones + 1 : 0;
            if (ones == MostOnes)
            {
                stuffed.Add(0);
                ones = 0;
            }
        }

        return [.. stuffed];
    }

    /// <summary>All that stands between a frame's two flags.</summary>
    public static byte[] Body(byte[] frame) => Stuffed(BitsOf(WithFcs(frame)));
}
