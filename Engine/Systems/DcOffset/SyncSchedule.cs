using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DcOffset;

/// <summary>When the sync words arrive, which the receiver knows, and what they hold.</summary>
internal sealed record SyncSchedule(byte[] Word, int SamplesPerSymbol, int FirstSample, int PeriodSamples)
{
    public int WordSamples => Word.Length * SamplesPerSymbol;

    /// <summary>The word's mean at unit gain: zero if it is balanced.</summary>
    public double MeanLevel => Word.Average(bit => (double)HalfFrame.Binary[bit]);

    public static SyncSchedule From(Arguments arguments)
    {
        byte[] word = Bits.Parse(arguments.Text("sync"));
        int samplesPerSymbol = arguments.Integer("sps"), period = arguments.Integer("period");
        return word.Length > 0 && word.Length <= period
            ? new SyncSchedule(word, samplesPerSymbol, arguments.Integer("first"), period * samplesPerSymbol)
            : throw new InputException($"a sync word holds 1 to {period} bits (the period), not {word.Length}");
    }

    public int Start(int word) => FirstSample + (word * PeriodSamples);

    /// <summary>The first sample after a word.</summary>
    public int End(int word) => Start(word) + WordSamples;

    /// <summary>The number of complete words in a signal.</summary>
    public int WordsIn(int sampleCount) => sampleCount < End(0) ? 0 : 1 + ((sampleCount - End(0)) / PeriodSamples);
}
