namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>A length of data as a step states it: in bits, or in symbols of whatever the stimulus is.</summary>
internal readonly record struct Stretch(int Count, bool InSymbols = false)
{
    /// <param name="unit">"bits" or "symbols".</param>
    public static Stretch Of(int count, string unit) => new(count, unit == "symbols");

    public int BitsIn(Stimulus stimulus) => (int)Math.Min(int.MaxValue, (long)Count * (InSymbols ? stimulus.BitsPerSymbol : 1));
}

/// <summary>Data at the end that only flushes the decoder, and whose errors do not count.</summary>
internal sealed record RunOut(Stretch Length) : IFact
{
    public static string WhenMissing => "no Given step has said how much of the data only flushes the decoder";
}

/// <summary>For a receiver that takes time to lock: the data at each end that its answer may lack.</summary>
internal sealed record FreeRunning(Stretch First, Stretch Last) : IFact
{
    public static string WhenMissing => "no Given step has said that the answer may start at any time";
}

/// <summary>The symbol at which the channel did something sudden, such as a cycle slip.</summary>
internal sealed record Slip(int Symbol) : IFact
{
    public static string WhenMissing => "no Given step has made the carrier slip";
}
