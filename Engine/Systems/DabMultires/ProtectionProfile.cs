using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.DabMultires;

/// <summary>A sub-channel's rate and its equal error protection, as in ETS 300 401.</summary>
internal sealed class ProtectionProfile
{
    private const string V1 = "1100 1000 1000 1000 1000 1000 1000 1000";
    private const string V2 = "1100 1000 1000 1000 1100 1000 1000 1000";
    private const string V7 = "1100 1100 1100 1100 1100 1100 1100 1000";
    private const string V8 = "1100 1100 1100 1100 1100 1100 1100 1100";
    private const string Tail = "1100 1100 1100 1100 1100 1100";

    // Blocks of 128 coded bits, which take a puncturing vector four times.
    private ProtectionProfile(int kilobitsPerSecond, params (int Blocks, string Vector)[] parts)
    {
        DataBits = 24 * kilobitsPerSecond;
        Puncturer = new(string.Concat(parts.SelectMany(part => Enumerable.Repeat(part.Vector, 4 * part.Blocks))) + Tail);
        SentBits = Puncturer.SentLength(CodedBits);

        // Bit i waits for as many frames as the four low bits of i spell backwards.
        TimeInterleaver = new(Enumerable.Range(0, 16).Select(branch =>
            SentBits * (int)Bits.Read(Bits.FromWords([branch], 4), BitOrder.LsbFirst)));
    }

    /// <summary>In a logical frame of 24 ms.</summary>
    public int DataBits { get; }

    /// <summary>Of the mother code, with its tail.</summary>
    public int CodedBits => 4 * (DataBits + 6);

    /// <summary>The size of the sub-channel.</summary>
    public int SentBits { get; }

    public Puncturer Puncturer { get; }

    public ConvolutionalInterleaver TimeInterleaver { get; }

    private static ProtectionProfile Level3A => field ??= new(192, (141, V8), (3, V7));

    private static ProtectionProfile Level4B => field ??= new(1824, (1365, V2), (3, V1));

    public static ProtectionProfile Named(string name) => name == "4B" ? Level4B : Level3A;
}
