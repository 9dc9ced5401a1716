using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using static TestBench.Engine.Systems.CdmaSectors.Spreading;

namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>
/// Finds the delays of a sector's pilot. Paths that are in phase and a chip apart merge into one peak, so sets of paths are
/// fitted jointly by least squares.
/// </summary>
internal static class Searcher
{
    public const int Delays = 128;

    /// <summary>The pilot is taken as steady over this many symbols.</summary>
    public const int PilotSymbols = 25;

    private const int MostBlocks = 40;
    private const double WorthAFinger = 1.04;

    // What a path leaves at each distance in the matched filter's output.
    private static readonly float[] Overlap = Padding.Slice<float>(new Fir(MatchedTaps).Convolve(Taps), FilterDelay, Delays);

    /// <param name="phases">The matched filter's output at each of the four sample phases of a chip.</param>
    public static int[] Find(Complex32[][] phases, int offset, int symbols, int mostFingers)
    {
        int available = symbols / PilotSymbols, blocks = Math.Min(available, MostBlocks);
        var profiles = Array.ConvertAll(new int[Delays], _ => new Complex32[blocks]);
        for (int block = 0; block < blocks; block++)
        {
            int first = block * available / blocks * PilotSymbols;
            List<Complex32> pilot = [];
            for (int n = first; n < first + PilotSymbols; n++)
            {
                pilot.AddRange(PnOf(n, offset));
            }

            Complex32[] code = [.. pilot], turned = Array.ConvertAll(code, chip => chip * Complex32.ImaginaryOne);
            for (int delay = 0; delay < Delays; delay++)
            {
                var chips = Samples.Interleaved(
                    phases[delay % SamplesPerChip].AsSpan((first * WalshLength) + (delay / SamplesPerChip), code.Length));
                profiles[delay][block] =
                    new Complex32(TensorPrimitives.Dot(chips, Samples.Interleaved(code)),
                        TensorPrimitives.Dot(chips, Samples.Interleaved(turned)));
            }
        }

        var all = Enumerable.Range(0, Delays);
        int[] fingers = [all.MaxBy(delay => Energy(profiles, [delay]))];
        while (fingers.Length < mostFingers)
        {
            // The newest finger may move when another joins it, since it may stand between two paths.
            int[] best = (
                from moved in all
                where Math.Abs(moved - fingers[^1]) <= SamplesPerChip
                from added in all
                let set = (int[])[.. fingers[..^1], moved, added]
                where AChipApart(set)
                select set).MaxBy(set => Energy(profiles, set))!;
            if (!(Energy(profiles, best) > WorthAFinger * Energy(profiles, fingers)))
            {
                break;
            }

            fingers = best;
        }

        return [.. fingers.Order()];
    }

    private static bool AChipApart(int[] delays)
    {
        for (int i = 1; i < delays.Length; i++)
        {
            if (delays.AsSpan(0, i).ContainsAnyInRange(delays[i] - SamplesPerChip + 1, delays[i] + SamplesPerChip - 1))
            {
                return false;
            }
        }

        return true;
    }

    // What paths at these delays explain: c·R⁻¹·c summed over the blocks, by Gaussian elimination.
    private static double Energy(Complex32[][] profiles, int[] delays)
    {
        int count = delays.Length;
        double[,] overlaps = new double[count, count];
        float[][] rest = Array.ConvertAll(delays, delay => Samples.Interleaved(profiles[delay]).ToArray());
        for (int i = 0; i < count * count; i++)
        {
            overlaps[i / count, i % count] = Overlap[Math.Abs(delays[i / count] - delays[i % count])];
        }

        double energy = 0;
        for (int pivot = 0; pivot < count; pivot++)
        {
            energy += TensorPrimitives.SumOfSquares<float>(rest[pivot]) / overlaps[pivot, pivot];
            for (int row = pivot + 1; row < count; row++)
            {
                double share = overlaps[row, pivot] / overlaps[pivot, pivot];
                TensorPrimitives.MultiplyAdd<float>(rest[pivot], (float)-share, rest[row], rest[row]);
                for (int column = pivot + 1; column < count; column++)
                {
                    overlaps[row, column] -= share * overlaps[pivot, column];
                }
            }
        }

        return energy;
    }
}
