namespace TestBench.Engine.Systems.SteppedQam;

/// <summary>Counts one rail's samples in three regions over a block, and compares the counts.</summary>
internal class RegionCounters
{
    /// <summary>P: beyond the nominal value of a top level.</summary>
    public int Positive { get; private set; }

    /// <summary>N: beyond the nominal value of a bottom level.</summary>
    public int Negative { get; private set; }

    /// <summary>C: between the nominal values of the two middle levels.</summary>
    public int Centre { get; private set; }

    public virtual void Add(RailSignals signals)
    {
        switch (signals.T, signals.E)
        {
            case (15, true):
                Positive++;
                break;
            case (0, false):
                Negative++;
                break;
            case (7, true) or (8, false):
                Centre++;
                break;
        }
    }

    /// <summary>+1 raises the offset, −1 lowers it.</summary>
    public int DcCommand(int threshold) => Compare(Negative - Positive, threshold);

    /// <summary>+1 raises the gain, −1 lowers it.</summary>
    public int GainCommand(int threshold) => Compare(Centre - Positive - Negative, threshold);

    protected virtual int Compare(int difference, int threshold) => Math.Abs(difference) > threshold ? Math.Sign(difference) : 0;
}
