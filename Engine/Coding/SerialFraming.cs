namespace TestBench.Engine.Coding;

/// <summary>Bytes as the line bits of the two framings that voice-band modems carry.</summary>
internal static class SerialFraming
{
    private static readonly byte[] Flag = [0, 1, 1, 1, 1, 1, 1, 0];

    /// <summary>CRC-16/X.25, the frame check sequence of HDLC and AX.25.</summary>
    public static Crc FrameCheck { get; } = new(16, 0x1021, 0xFFFF, reflectIn: true, reflectOut: true, 0xFFFF);

    /// <summary>8N1: a start bit of 0, eight data bits from the least significant, and a stop bit of 1.</summary>
    public static byte[] StartStop(byte[] characters) =>
        [.. characters.SelectMany(character => (byte[])[0, .. Bits.FromBytes([character], BitOrder.LsbFirst), 1])];

    /// <summary>An HDLC frame between flags, in NRZI: a 0 changes the level, and a 1 keeps it.</summary>
    public static byte[] HdlcNrzi(byte[] frame, int flags)
    {
        ulong check = FrameCheck.OfBytes(frame);
        List<byte> bits = [.. Enumerable.Repeat(Flag, flags).SelectMany(flag => flag)];
        int ones = 0;
        foreach (byte bit in Bits.FromBytes([.. frame, (byte)check, (byte)(check >> 8)], BitOrder.LsbFirst))
        {
            // A 0 after five ones keeps data from looking like a flag.
            ones = bit == 1 ? ones + 1 : 0;
            bits.AddRange(ones == 5 ? [1, 0] : [bit]);
            ones %= 5;
        }

        int level = 1;
        return [.. bits.Concat(Enumerable.Repeat(Flag, flags).SelectMany(flag => flag)).Select(bit => (byte)(level ^= 1 - bit))];
    }
}
