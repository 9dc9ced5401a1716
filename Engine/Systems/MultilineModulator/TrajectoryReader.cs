using static TestBench.Engine.Systems.MultilineModulator.PhaseRom;

namespace TestBench.Engine.Systems.MultilineModulator;

/// <param name="Steps">The step k of each sample.</param>
/// <param name="Misfit">The rms distance of the signal from what those steps give.</param>
internal sealed record Trajectory(int[] Steps, double Misfit);

/// <summary>
/// Reads from an FSK signal which of the eight frequencies each sample used. One sample cannot tell, near a crest of the
/// sine, so all sequences are followed and the one nearest to the signal is kept. It assumes no order among the steps.
/// </summary>
internal static class TrajectoryReader
{
    private const int Survivors = 64;
    private const int PeakWord = 2047;

    // The phase that one word of the sine table covers.
    private const int TableStep = FullTurn / 1024;

    /// <summary>
    /// Neighbouring frequencies differ by about one word of the sine table a sample, so it matters where the table samples the
    /// sine. Each usual way is tried: at the start of a word's span or its middle, at the nearest word, or with no table.
    /// </summary>
    public static Trajectory Read(float[] samples, FskWord word)
    {
        Func<int, int>[] sampledPhases =
        [
            phase => phase / TableStep * TableStep,
            phase => (phase / TableStep * TableStep) + (TableStep / 2),
            phase => (phase + (TableStep / 2)) / TableStep * TableStep,
            phase => phase,
        ];
        return sampledPhases.Select(sampledPhase => Read(samples, word, sampledPhase)).MinBy(reading => reading.Misfit)!;
    }

    private static Trajectory Read(float[] samples, FskWord word, Func<int, int> sampledPhase)
    {
        // Two samples that swap their steps at a crest look the same, and the smoother reading is the likelier.
        const double CostOfChange = 1e-7;
        int[] increments = new StoredWords().Fsk(word).PhaseIncrements;
        List<Path> paths = [new(null, 0, 0, 0)];
        foreach (float sample in samples)
        {
            paths =
            [
                .. (from path in paths
                    from step in Enumerable.Range(0, increments.Length)
                    let phase = (path.Phase + increments[step]) & (FullTurn - 1)
                    let error = sample - (Round(PeakWord * Math.Sin(sampledPhase(phase) / UnitsPerRadian)) / FullScale)
                    select new Path(path, step, phase, path.Cost + (error * error) + (CostOfChange * Math.Abs(step - path.Step))))
                .OrderBy(path => path.Cost).DistinctBy(path => (path.Phase, path.Step)).Take(Survivors),
            ];
        }

        var steps = new Stack<int>();
        for (var path = paths[0]; path.Before is not null; path = path.Before)
        {
            steps.Push(path.Step);
        }

        return new Trajectory([.. steps], Math.Sqrt(paths[0].Cost / samples.Length));
    }

    private sealed record Path(Path? Before, int Step, int Phase, double Cost);
}
