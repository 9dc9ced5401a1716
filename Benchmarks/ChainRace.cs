using TestBench.Benchmarks.Peers;
using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Coding.Viterbi;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Statistics;

namespace TestBench.Benchmarks;

/// <summary>
/// Bits, encode, QPSK, noise, decode, count. The peers' chain is run with each of their noise sources and decoders.
/// </summary>
internal static class ChainRace
{
    private const int TimedFrames = 8;
    private const int CheckedFrames = 1024;
    private static readonly double NoisePower = Awgn.NoiseDensity(signalPower: 1, bitsPerSample: 1, ViterbiRace.EbN0Db);

    // A 0 is positive on either axis, so the received axes are the soft bits.
    private static readonly Constellation Qpsk = Constellation.FromPoints(
        [.. Constellation.Qam(4).Points.ToArray().Select(point => -point)]);

    public static RaceResult Run()
    {
        var random = new SeededRandom(1, "chain");
        var chains =
            from volk in Native.Kernels(Native.VolkViterbiKernel)
            from noise in Enumerable.Range(0, 2)
            select (Name: $"VOLK {volk.Name} + {(noise == 0 ? "liquid-dsp" : "libfec")}",
                Errors: (Func<int, int>)(frames => Native.Chain(volk.Kernel, noise, (float)NoisePower, frames)));

        // The literature gives this code about 4e-4 at 3 dB. VOLK's 8-bit metrics lose some of that.
        const double CheckedBits = CheckedFrames * ViterbiRace.FrameBits;
        double ours = Errors(CheckedFrames, random) / CheckedBits;
        double best = chains.Min(chain => chain.Errors(CheckedFrames)) / CheckedBits;
        Race.Require(
            ours is > 2e-4 and < 8e-4 && best is > 2e-4 and < 1e-2,
            $"bit error rates of {ours:0.0e0} and {best:0.0e0} are implausible");
        return Race.Run(
            "chain", "bit", TimedFrames * ViterbiRace.FrameBits, () => Errors(TimedFrames, random),
            chains.Select(chain => new Runner(chain.Name, () => chain.Errors(TimedFrames))),
            $"BER at {ViterbiRace.EbN0Db} dB: ours {ours:0.0e0}, the peers' best {best:0.0e0}");
    }

    private static int Errors(int frames, SeededRandom random)
    {
        int errors = 0;
        for (int frame = 0; frame < frames; frame++)
        {
            byte[] sent = random.Bits(ViterbiRace.FrameBits);
            var signal = Qpsk.MapBits(ConvolutionalCode.K7.Encode(sent, terminated: true));
            GaussianNoise.Add(signal, NoisePower, random);
            errors +=
                Differences.Between<byte>(sent,
                    SoftViterbi.Decode(ConvolutionalCode.K7, Samples.Interleaved(signal), terminated: true)).Length;
        }

        return errors;
    }
}
