using TestBench.Benchmarks.Peers;
using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Coding.Viterbi;
using TestBench.Engine.Statistics;

namespace TestBench.Benchmarks;

/// <summary>K = 7, rate 1/2, soft decisions. Our time includes quantising and traceback; VOLK's includes neither.</summary>
internal static class ViterbiRace
{
    public const int FrameBits = 2048;
    public const double EbN0Db = 3;
    private const int SoftBitsPerFrame = 2 * (FrameBits + 6);
    private const int TimedFrames = 32;
    private const int CheckedFrames = 4096;

    public static RaceResult Run()
    {
        var random = new SeededRandom(1, "viterbi");
        byte[] sent = random.Bits(CheckedFrames * FrameBits);
        byte[] symbols = [.. sent.Chunk(FrameBits).SelectMany(frame => Receive(frame, random))];
        float[] soft = Array.ConvertAll(symbols, symbol => 127.5f - symbol);

        byte[] Ours(int frame, VectorWidth? width = null) =>
            SoftViterbi.Decode(
                ConvolutionalCode.K7, soft.AsSpan(frame * SoftBitsPerFrame, SoftBitsPerFrame), terminated: true, width);
        double ErrorRate(byte[] decoded) => Differences.Between<byte>(sent, decoded).Length / (double)sent.Length;

        byte[] bits = new byte[sent.Length], packed = new byte[sent.Length / 8];
        Native.FecViterbi(symbols, CheckedFrames, packed);
        double libfec = ErrorRate(Bits.FromBytes(packed));
        double ours = ErrorRate([.. Enumerable.Range(0, CheckedFrames).SelectMany(frame => Ours(frame))]);

        // Both find the likeliest path, and differ only in rounding and in how ties fall.
        Race.Require(ours <= 1.02 * libfec, $"our bit error rate, {ours:0.00e0}, is worse than libfec's, {libfec:0.00e0}");
        Race.Require(
            Enum.GetValues<VectorWidth>()
                .All(width => Enumerable.Range(0, TimedFrames).All(frame => Ours(frame, width).SequenceEqual(Ours(frame)))),
            "the vector widths decide differently");

        string check = $"BER at {EbN0Db} dB: ours {ours:0.00e0}, libfec {libfec:0.00e0}";
        List<Runner> peers = [new("libfec", () => Native.FecViterbi(symbols, TimedFrames, packed))];
        foreach (var (name, kernel) in Native.Kernels(Native.VolkViterbiKernel))
        {
            Native.VolkViterbi(kernel, symbols, CheckedFrames, bits);
            check += $", VOLK {name} {ErrorRate(bits):0.00e0}";
            peers.Add(new Runner($"VOLK {name}", () => Native.VolkViterbi(kernel, symbols, TimedFrames, bits: null)));
        }

        return Race.Run("viterbi", "bit", TimedFrames * FrameBits, () =>
        {
            for (int frame = 0; frame < TimedFrames; frame++)
            {
                Ours(frame);
            }
        }, peers, check);
    }

    // Eight-bit soft decisions, as both peers take them.
    private static byte[] Receive(byte[] frame, SeededRandom random)
    {
        const float Amplitude = 45;
        float[] levels = Array.ConvertAll(ConvolutionalCode.K7.Encode(frame, terminated: true), bit => (2f * bit) - 1);
        return Array.ConvertAll(
            Awgn.Apply(levels, Awgn.NoiseDensity(signalPower: 1, bitsPerSample: 0.5, EbN0Db) / 2, random),
            level => (byte)Math.Clamp(128 + (Amplitude * level), 0, 255));
    }
}
