using System.Runtime.InteropServices;
using MathNet.Numerics;
using TestBench.Benchmarks.Peers;
using TestBench.Engine.Channels;
using TestBench.Engine.Statistics;

namespace TestBench.Benchmarks;

/// <summary>Complex Gaussian noise of unit power, added to a block of samples.</summary>
internal static class NoiseRace
{
    private const int Samples = 16384;
    private const long TailDraws = 2_000_000_000;
    private static readonly double[] TailSigmas = [3, 4, 5, 5.5];

    public static RaceResult Run()
    {
        var random = new SeededRandom(1, "noise");
        float[] axes = new float[2 * Samples];
        Runner[] peers =
            [new("liquid-dsp", () => Native.LiquidNoise(axes, Samples)), new("libfec", () => Native.FecNoise(axes, Samples))];
        void Ours() => GaussianNoise.Add(MemoryMarshal.Cast<float, Complex32>(axes.AsSpan()), variance: 1, random);

        foreach (var (name, work) in peers.Append(new Runner("TestBench", Ours)))
        {
            Array.Clear(axes);
            work();
            Race.Require(
                Math.Abs((2 * Engine.Dsp.Samples.MeanPower(axes)) - 1) < 0.05, $"the noise of {name} does not have unit power");
        }

        return Race.Run("noise", "S", Samples, Ours, peers, CheckTails(random));
    }

    private static string CheckTails(SeededRandom random)
    {
        float[] block = new float[10_000];
        long[] counts = new long[TailSigmas.Length];
        for (long drawn = 0; drawn < TailDraws; drawn += block.Length)
        {
            Array.Clear(block);
            GaussianNoise.Add(block, sigma: 1, random);
            foreach (float value in block)
            {
                for (int i = 0; i < counts.Length && MathF.Abs(value) > TailSigmas[i]; i++)
                {
                    counts[i]++;
                }
            }
        }

        return $"of {TailDraws:0e0} draws: " + string.Join(", ", TailSigmas.Zip(counts, (sigmas, count) =>
        {
            double expected = TailDraws * SpecialFunctions.Erfc(sigmas / Math.Sqrt(2));
            string found = $"{count} beyond {sigmas} σ (theory {expected:0})";
            Race.Require(Math.Abs(count - expected) < 4 * Math.Sqrt(expected), $"our noise has {found}");
            return found;
        }));
    }
}
