using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.DiscRecording;

/// <summary>The loop just after it took a reversal. Times are in nominal cells.</summary>
/// <param name="Cell">The reversal's number among the recovered cells.</param>
/// <param name="Phase">The loop's own time for it.</param>
internal readonly record struct ClockEdge(int Cell, double Phase, double Period);

/// <summary>The cells of a track as the loop recovered them, from its first reversal to its last.</summary>
internal sealed record RecoveredTrack(byte[] Cells, IReadOnlyList<ClockEdge> Edges);

/// <summary>The one PLL of Fig. 6. It runs through address fields, gaps and data fields alike, and is never reset.</summary>
internal class DataSeparator
{
    public const int SamplesPerCell = 8;

    /// <summary>
    /// The longest interval of any of the codes. A longer one is a gap, whose length says nothing of the speed.
    /// </summary>
    protected const int LongestIntervalCells = 12;

    private const double PhaseGain = 1.0 / 8;
    private const double PullRange = 0.08;

    public double PeriodGain { get; init; } = 1.0 / 256;

    public RecoveredTrack Recover(float[] samples)
    {
        var loop = new LoopFilter(PhaseGain, PeriodGain) { Integral = 1 };
        List<ClockEdge> edges = [];
        foreach (double time in ZeroCrossings(samples))
        {
            if (edges is not [.., var last])
            {
                edges.Add(new ClockEdge(0, time, loop.Integral));
            }
            else if ((int)Math.Round((time - last.Phase) / last.Period) is >= 1 and var cells)
            {
                bool gap = cells > LongestIntervalCells;
                double step = loop.UpdateAfter(cells, time - last.Phase - (cells * last.Period), holdRate: gap);
                loop.Integral = Math.Clamp(
                    gap ? PeriodAfterGap(loop.Integral, cells) : loop.Integral, 1 - PullRange, 1 + PullRange);
                edges.Add(new ClockEdge(last.Cell + cells, last.Phase + step, loop.Integral));
            }
        }

        byte[] track = new byte[edges.Count == 0 ? 0 : edges[^1].Cell + 1];
        edges.ForEach(edge => track[edge.Cell] = 1);
        return new RecoveredTrack(track, edges);
    }

    protected virtual double PeriodAfterGap(double period, int gapCells) => period;

    // Sample k stands for the time from k to k + 1 samples.
    private static IEnumerable<double> ZeroCrossings(float[] samples)
    {
        for (int k = 1; k < samples.Length; k++)
        {
            if ((samples[k - 1] < 0) != (samples[k] < 0))
            {
                yield return (k - 0.5 + (samples[k - 1] / (samples[k - 1] - samples[k]))) / SamplesPerCell;
            }
        }
    }
}
