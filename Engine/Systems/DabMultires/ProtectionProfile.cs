using TestBench.Engine.Coding;
using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.DabMultires;

internal enum ProtectionLevel
{
    [Word("3A")]
    ThreeA,

    [Word("4B")]
    FourB,
}

/// <summary>A sub-channel's rate and its equal error protection, as in ETS 300 401.</summary>
internal sealed class ProtectionProfile
{
    private const string V1 = "1100 1000 1000 1000 1000 1000 1000 1000";
    private const string V2 = "1100 1000 1000 1000 1100 1000 1000 1000";
    private const string V7 = "1100 1100 1100 1100 1100 1100 1100 1000";
    private const string V8 = "1100 1100 1100 1100 1100 1100 1100 1100";
    private const string Tail = "1100 1100 1100 1100 1100 1100";

    private const int FrameMilliseconds = 24;
    private const int InterleaverBranches = 16;

    // Blocks of 128 coded bits, which take a puncturing vector four times.
    private ProtectionProfile(int kilobitsPerSecond, params (int Blocks, string Vector)[] parts)
    {
        DataBits = FrameMilliseconds * kilobitsPerSecond;
        Puncturer = new(string.Concat(parts.SelectMany(part => Enumerable.Repeat(part.Vector, 4 * part.Blocks))) + Tail);
        SentBits = Puncturer.SentLength(CodedBits);

        // Bit i waits for as many frames as the four low bits of i spell backwards.
        static int FramesOfDelay(int branch) => (int)Bits.Read(Bits.FromWords([branch], 4), BitOrder.LsbFirst);
        TimeInterleaver = new(Enumerable.Range(0, InterleaverBranches).Select(branch => SentBits * FramesOfDelay(branch)));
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

    public static ProtectionProfile Of(ProtectionLevel level) => level == ProtectionLevel.FourB ? Level4B : Level3A;
}
