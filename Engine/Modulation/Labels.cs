namespace TestBench.Engine.Modulation;

/// <summary>Groups bits into symbol labels and back, most significant bit first.</summary>
internal static class Labels
{
    public static int[] FromBits(ReadOnlySpan<byte> bits, int bitsPerSymbol)
    {
        if (bits.Length % bitsPerSymbol != 0)
        {
            throw new InputException($"{bits.Length} bits are not a whole number of {bitsPerSymbol}-bit symbols");
        }

        int[] labels = new int[bits.Length / bitsPerSymbol];
        for (int k = 0, n = 0; k < labels.Length; k++)
        {
            for (int bit = 0; bit < bitsPerSymbol; bit++)
            {
                labels[k] = (labels[k] << 1) | bits[n++];
            }
        }

        return labels;
    }

    public static byte[] ToBits(ReadOnlySpan<int> labels, int bitsPerSymbol)
    {
        byte[] bits = new byte[labels.Length * bitsPerSymbol];
        for (int k = 0, n = 0; k < labels.Length; k++)
        {
            for (int bit = bitsPerSymbol - 1; bit >= 0; bit--)
            {
                bits[n++] = (byte)((labels[k] >> bit) & 1);
            }
        }

        return bits;
    }
}
