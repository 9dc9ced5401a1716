using TestBench.Engine.Coding;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.VoiceFaxRelay;

namespace TestBench.StepDefinitions.Suites.VoiceFaxRelay;

/// <summary>What the audio of a stimulus is made of.</summary>
/// <param name="Speech">Where the last speech lies.</param>
internal sealed record Programme(SentBurst[] Bursts, Range? Speech) : IFact
{
    public static string WhenMissing => "no Given step has made speech or sent a burst";

    public static SentBurst LastBurstOf(Stimulus stimulus) =>
        stimulus.Fact<Programme>().Bursts.LastOrDefault() ?? throw new InputException("no Given step has sent a burst");
}

/// <summary>A burst in the stimulus, in samples, and the payload that it carries.</summary>
internal sealed record SentBurst(FaxRate Rate, int Onset, int End, byte[] Payload)
{
    // V.21 has no training to mark its first bit, and libspandsp's receivers put out some of the training's ones.
    private const int V21SlackBits = 100;
    private const int PeerSlackBits = 300;
    private const int BitsToAlignBy = 256;
    private const int LeadingFlags = 8;

    private static readonly byte[] Flag = Bits.FromHex("7E");

    /// <summary>The bits that carry a payload: ones follow it for 20 ms, or at 300 bit/s flags stand around it.</summary>
    public static byte[] Framed(FaxRate rate, byte[] payload) => rate.IsV21
        ? [.. Enumerable.Repeat(Flag, LeadingFlags).SelectMany(flag => flag), .. payload, .. Flag, .. Flag]
        : [.. payload, .. Enumerable.Repeat((byte)1, rate.BitsPerPacket)];

    /// <summary>V.21 has no scrambler, so its runs are kept short enough for a bit clock to coast through.</summary>
    public static byte[] PayloadWithRuns(FaxRate rate, int bitCount, SeededRandom random)
    {
        const int LongestV21Run = 48;
        return rate.IsV21 ? random.BitsWithRuns(bitCount, LongestV21Run) : random.BitsWithRuns(bitCount);
    }

    /// <summary>The stretch of a receiver's bits that fits the payload best. It is short if they end too soon.</summary>
    public byte[] PayloadIn(byte[] bits, bool areFromPeer = false)
    {
        byte[] beginning = [.. Payload.Take(BitsToAlignBy)];
        int Misfit(int start) => Differences.Between<byte>(beginning, bits.AsSpan(start)).Length;

        int ownSlack = Rate.IsV21 ? V21SlackBits : 0;
        int latestStart = Math.Clamp(bits.Length - Payload.Length, 0, areFromPeer ? PeerSlackBits : ownSlack);
        int bestStart = Enumerable.Range(0, 1 + latestStart).MinBy(Misfit);
        return [.. bits.Skip(bestStart).Take(Payload.Length)];
    }

    public int WrongOrMissingBits(byte[] demodulated)
    {
        byte[] read = PayloadIn(demodulated);
        int missing = Payload.Length - read.Length;
        return Differences.Between<byte>(Payload, read).Length + missing;
    }
}
