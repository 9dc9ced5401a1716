using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.KissTnc;

namespace TestBench.StepDefinitions.Suites.KissTnc;

/// <summary>Invalid frames, each wrong in one way only, so that a receiver that lacks that one check would deliver it.</summary>
internal static class Spoiling
{
    private const int AbortOnes = 15;

    /// <summary>The bits between the flags of an invalid copy of a frame, by the words for what is wrong with it.</summary>
    /// <remarks>The number counts the frames of a scenario, so that each has the flaw in another place.</remarks>
    public static IReadOnlyDictionary<string, Func<byte[], int, SeededRandom, byte[]>> Kinds { get; } =
        new Dictionary<string, Func<byte[], int, SeededRandom, byte[]>>
        {
            ["one wrong bit in its FCS"] = (frame, number, _) => Flipped(frame, (8 * frame.Length) + (number % 16)),
            ["one wrong bit before its FCS"] = (frame, _, random) => Flipped(frame, random.Next(8 * frame.Length)),
            ["1 to 7 spare bits after its FCS"] = (frame, number, _) => Hdlc.Stuffed([.. Checked(frame), .. Spare(number)]),
            ["1 to 7 spare bits that its FCS covers"] = (frame, number, _) => WithCoveredBits(frame, Spare(number)),
            ["only 1 to 12 octets and their FCS"] = (frame, number, _) => Hdlc.Body([.. frame.Take(12 - (number % 12))]),
            ["an abort half way"] = (frame, _, _) => [.. Hdlc.Body(frame).Take(4 * frame.Length), .. Abort],
            ["an abort after its FCS"] = (frame, _, _) => [.. Hdlc.Body(frame), .. Abort],
            ["an abort that its FCS covers"] = (frame, _, _) => WithCoveredAbort(frame),
        };

    // The zero lets the ones stand alone. With the first ones of a flag after it, a careless receiver sees the frame's end.
    private static byte[] Abort => [0, .. Enumerable.Repeat((byte)1, AbortOnes)];

    private static byte[] Checked(byte[] frame) => Hdlc.BitsOf(Hdlc.WithFcs(frame));

    private static byte[] Spare(int number) => new byte[1 + (number % 7)];

    private static byte[] Flipped(byte[] frame, int position)
    {
        byte[] bits = Checked(frame);
        bits[position] ^= 1;
        return Hdlc.Stuffed(bits);
    }

    private static byte[] WithCoveredBits(byte[] frame, byte[] spare)
    {
        byte[] bits = [.. Hdlc.BitsOf(frame), .. spare];
        ulong check = Hdlc.Fcs.OfBits(bits);
        return Hdlc.Stuffed([.. bits, .. Hdlc.BitsOf([(byte)check, (byte)(check >> 8)])]);
    }

    // Two octets of ones go out unstuffed.
    private static byte[] WithCoveredAbort(byte[] frame)
    {
        byte[] bits = Checked([.. frame, 0x00, 0xFF, 0xFF, 0x00]);
        int firstOne = 8 * (frame.Length + 1);
        int afterOnes = firstOne + 16;
        return [.. Hdlc.Stuffed(bits.AsSpan(..firstOne)), .. bits[firstOne..afterOnes], .. Hdlc.Stuffed(bits.AsSpan(afterOnes))];
    }
}
