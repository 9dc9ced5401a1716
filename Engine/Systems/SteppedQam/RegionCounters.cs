namespace TestBench.Engine.Systems.SteppedQam;

/// <param name="Positive">P: beyond the nominal value of a top level.</param>
/// <param name="Negative">N: beyond the nominal value of a bottom level.</param>
/// <param name="Centre">C: between the nominal values of the two middle levels.</param>
internal readonly record struct RegionCounts(int Positive, int Negative, int Centre);

/// <summary>Counts one rail's samples in three regions over a block, and compares the counts.</summary>
internal class RegionCounters
{
    /// <summary>The counts with one more sample.</summary>
    public virtual RegionCounts Add(RegionCounts counts, RailSignals signals) => (signals.T, signals.E) switch
    {
        (RailLogic.TopLevel, true) => counts with { Positive = counts.Positive + 1 },
        (0, false) => counts with { Negative = counts.Negative + 1 },
        (RailLogic.LowerMiddleLevel, true) or (RailLogic.UpperMiddleLevel, false) => counts with { Centre = counts.Centre + 1 },
        _ => counts,
    };

    public RailCommands Commands(RegionCounts counts, int threshold) => new(
        Gain: Compare(counts.Centre - counts.Positive - counts.Negative, threshold),
        Dc: Compare(counts.Negative - counts.Positive, threshold));

    protected virtual int Compare(int difference, int threshold) => Math.Abs(difference) > threshold ? Math.Sign(difference) : 0;
}
