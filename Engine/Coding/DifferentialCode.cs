namespace TestBench.Engine.Coding;

/// <summary>Binary differential coding from a zero start. Inverting the coded stream costs only its first bit.</summary>
internal static class DifferentialCode
{
    /// <summary>d[n] = d[n − 1] xor x[n].</summary>
    public static byte[] Encode(ReadOnlySpan<byte> bits)
    {
        byte[] coded = new byte[bits.Length];
        byte previous = 0;
        for (int i = 0; i < bits.Length; i++)
        {
            coded[i] = previous ^= bits[i];
        }

        return coded;
    }

    /// <summary>x[n] = d[n] xor d[n − 1].</summary>
    public static byte[] Decode(ReadOnlySpan<byte> coded)
    {
        byte[] bits = new byte[coded.Length];
        byte previous = 0;
        for (int i = 0; i < coded.Length; i++)
        {
            bits[i] = (byte)(coded[i] ^ previous);
            previous = coded[i];
        }

        return bits;
    }
}
