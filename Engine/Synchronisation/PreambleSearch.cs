using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Synchronisation;

/// <summary>Finds the first copy of a known waveform at any gain and phase, reading no further than it must.</summary>
/// <param name="threshold">The share of a window's energy that the preamble must explain, from 0 to 1.</param>
/// <param name="peakSpan">For how many samples after the threshold is crossed a better match may still come.</param>
internal sealed class PreambleSearch(Complex32[] preamble, double threshold, int peakSpan)
{
    private const int LagsPerBlock = 512;

    private readonly double _energy = Samples.MeanPower(preamble) * preamble.Length;

    /// <summary>The sample at which the preamble begins, or null if there is none from <paramref name="from"/> on.</summary>
    public int? First(ReadOnlySpan<Complex32> signal, int from)
    {
        for (int start = Math.Max(0, from); start + preamble.Length <= signal.Length; start += LagsPerBlock)
        {
            var block = signal.Slice(start, Math.Min(signal.Length - start, LagsPerBlock + peakSpan + preamble.Length));
            float[] peaks = Samples.Powers(Correlation.Sliding(block, preamble));

            // In a silent stretch, the transform's rounding errors must not count as a match.
            double floor = 1e-6 * Samples.MeanPower(block);
            for (int lag = 0; lag < Math.Min(LagsPerBlock, peaks.Length); lag++)
            {
                double power = Math.Max(floor, Samples.MeanPower(block.Slice(lag, preamble.Length)));
                if (peaks[lag] > threshold * _energy * power * preamble.Length)
                {
                    return start + Peak.Between(peaks, lag, lag + peakSpan);
                }
            }
        }

        return null;
    }
}
