namespace TestBench.Drivers.Instruments.Link;

/// <summary>The words of a compact stream. A code is the length in bits, plus 0x80 for a sample.</summary>
internal enum LinkWord : byte
{
    U1 = 1,
    U2 = 2,
    U4 = 4,
    U8 = 8,
    U16 = 16,
    I32 = 32,
    S8 = 0x88,
    S16 = 0x90,
    F32 = 0xA0,
}

internal static class LinkWords
{
    /// <summary>The shortest first.</summary>
    public static IReadOnlyList<LinkWord> ForSamples { get; } = [LinkWord.S8, LinkWord.S16, LinkWord.F32];

    public static int Bits(this LinkWord word) => (int)word & 0x3F;

    public static bool HoldsSamples(this LinkWord word) => ((int)word & 0x80) != 0;

    /// <summary>For a sample of 8 or 16 bits: the number that stands for the peak.</summary>
    public static int FullScale(this LinkWord word) => (1 << (word.Bits() - 1)) - 1;
}
