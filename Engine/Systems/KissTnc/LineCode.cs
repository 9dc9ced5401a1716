using System.Runtime.CompilerServices;
using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.KissTnc;

/// <summary>NRZI, in which a 0 changes the level, and at 9600 bit/s the scrambler 1 + x^12 + x^17 behind it.</summary>
internal static class LineCode
{
    public const int AfskBaud = 1200;
    public const int G3ruhBaud = 9600;

    private const int ShortDelay = 12;
    private const int LongDelay = 17;

    public static byte[] Encode(byte[] bits, int baud)
    {
        var scrambler = new Lfsr(0, ShortDelay, LongDelay);
        byte[] levels = new byte[bits.Length];
        int level = 0;
        for (int n = 0; n < bits.Length; n++)
        {
            level ^= bits[n] ^ 1;
            levels[n] = baud == G3ruhBaud ? scrambler.Scramble(level) : (byte)level;
        }

        return levels;
    }

    /// <summary>Inverted levels give the same bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[] Decode(byte[] levels, int baud)
    {
        var descrambler = new Lfsr(0, ShortDelay, LongDelay);
        byte[] bits = new byte[levels.Length];
        int previous = 0;
        for (int n = 0; n < levels.Length; n++)
        {
            int level = baud == G3ruhBaud ? descrambler.Descramble(levels[n]) : levels[n];
            bits[n] = (byte)(level ^ previous ^ 1);
            previous = level;
        }

        return bits;
    }
}
