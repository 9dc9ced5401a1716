namespace TestBench.Engine.Systems.DcOffset;

/// <summary>When the sync words arrive, which the receiver knows, and what they hold.</summary>
internal sealed record SyncSchedule(byte[] Word, int SamplesPerSymbol, int FirstSample, int PeriodSamples)
{
    public int WordSamples => Word.Length * SamplesPerSymbol;

    /// <summary>The word's mean at unit gain: zero if it is balanced.</summary>
    public double MeanLevel => Word.Average(bit => (double)HalfFrame.Binary[bit]);

    public int Start(int word) => FirstSample + (word * PeriodSamples);

    /// <summary>The first sample after a word.</summary>
    public int End(int word) => Start(word) + WordSamples;

    /// <summary>The number of complete words in a signal.</summary>
    public int WordsIn(int sampleCount) => sampleCount < End(0) ? 0 : 1 + ((sampleCount - End(0)) / PeriodSamples);
}
