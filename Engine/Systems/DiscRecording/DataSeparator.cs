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

    protected const double NominalPeriod = 1;

    /// <summary>
    /// The longest interval of any of the codes. A longer one is a gap, whose length says nothing of the speed.
    /// </summary>
    protected const int LongestIntervalCells = 12;

    private const double PhaseGain = 1.0 / 8;
    private const double PullRange = 0.08;

    public double PeriodGain { get; init; } = 1.0 / 256;

    public RecoveredTrack Recover(float[] samples)
    {
        var loop = new LoopFilter(PhaseGain, PeriodGain);
        List<ClockEdge> edges = [];
        foreach (double time in ZeroCrossings(samples))
        {
            if (edges.Count == 0)
            {
                edges.Add(new ClockEdge(Cell: 0, time, NominalPeriod));
                continue;
            }

            // A second crossing within the same cell is noise.
            var last = edges[^1];
            int cells = (int)Math.Round((time - last.Phase) / last.Period);
            if (cells >= 1)
            {
                edges.Add(Follow(loop, last, time, cells));
            }
        }

        byte[] track = new byte[edges.Count == 0 ? 0 : edges[^1].Cell + 1];
        edges.ForEach(edge => track[edge.Cell] = 1);
        return new RecoveredTrack(track, edges);
    }

    /// <summary>Takes a reversal that comes so many cells after the last. A gap corrects the phase alone.</summary>
    protected virtual ClockEdge Follow(LoopFilter loop, ClockEdge last, double time, int cells)
    {
        double phaseError = time - last.Phase - (cells * last.Period);
        loop.Integral = last.Period;
        double advance = loop.UpdateAfter(cells, phaseError, holdRate: cells > LongestIntervalCells);
        double period = Math.Clamp(loop.Integral, NominalPeriod - PullRange, NominalPeriod + PullRange);
        return new ClockEdge(last.Cell + cells, last.Phase + advance, period);
    }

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
