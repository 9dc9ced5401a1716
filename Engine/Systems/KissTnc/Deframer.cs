using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.KissTnc;

/// <param name="Octets">Without the FCS.</param>
/// <param name="FirstBit">The bit after the opening flag.</param>
/// <param name="EndBit">The first bit of the closing flag.</param>
internal sealed record FoundFrame(byte[] Octets, int FirstBit, int EndBit);

/// <summary>Finds the valid frames in received bits (AX.25, sections 3.6 to 3.10).</summary>
internal class Deframer
{
    private const int OnesInFlag = 6;

    /// <summary>Two addresses and a control field.</summary>
    public int FewestOctets { get; init; } = 15;

    public int MostOctets { get; init; } = int.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual List<FoundFrame> Find(byte[] bits)
    {
        List<FoundFrame> frames = [];
        int firstBit = -1;
        int ones = 0;
        for (int n = 0; n < bits.Length; n++)
        {
            // Written without a branch on the bit itself, which no processor can predict.
            int onesBefore = ones;
            ones = (ones + 1) * bits[n];
            if (onesBefore < OnesInFlag || bits[n] == 1)
            {
                continue;
            }

            bool isFlag = onesBefore == OnesInFlag;
            int endBit = n + 1 - Hdlc.FlagBits;
            bool isLongEnough = firstBit >= 0 && endBit - firstBit >= 8 * (FewestOctets + Hdlc.FcsOctets);
            if (isFlag && isLongEnough && Checked(Unstuffed(bits.AsSpan(firstBit..endBit))) is { } octets)
            {
                frames.Add(new FoundFrame(octets, firstBit, endBit));
            }

            // More ones than a flag has abort the frame.
            firstBit = isFlag ? n + 1 : -1;
        }

        return frames;
    }

    protected virtual bool IsWhole(int bitCount) => bitCount % 8 == 0;

    protected virtual bool HasRightFcs(byte[] octets) => Hdlc.WithFcs(octets[..^Hdlc.FcsOctets]).SequenceEqual(octets);

    private static ReadOnlySpan<byte> Unstuffed(ReadOnlySpan<byte> stuffed)
    {
        List<byte> bits = new(stuffed.Length);
        int ones = 0;
        foreach (byte bit in stuffed)
        {
            if (ones != Hdlc.MostOnes)
            {
                bits.Add(bit);
            }

            ones = (ones + 1) * bit;
        }

        return CollectionsMarshal.AsSpan(bits);
    }

    private byte[]? Checked(ReadOnlySpan<byte> bits)
    {
        int length = (bits.Length / 8) - Hdlc.FcsOctets;
        if (!IsWhole(bits.Length) || length < FewestOctets || length > MostOctets)
        {
            return null;
        }

        byte[] octets = Bits.ToBytes(bits, BitOrder.LsbFirst);
        return HasRightFcs(octets) ? octets[..length] : null;
    }
}
