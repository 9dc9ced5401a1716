using TestBench.Engine.Systems.VsbQam;

namespace TestBench.StepDefinitions.Suites.VsbQam;

/// <summary>The format of the payload that the stimulus carries.</summary>
internal sealed record PayloadFormat(BurstFormat Format) : IFact
{
    public static string WhenMissing => "no Given step has made a payload of QAM symbols";
}

/// <summary>A payload symbol, counted from 0, that must arrive at one level on both rails.</summary>
internal sealed record KnownLevel(int Symbol, float Level);

internal sealed record KnownLevels(KnownLevel[] All) : IFact
{
    public static string WhenMissing => "no Given step has made a payload whose levels are known";
}

/// <param name="Values">i(0), q(0), i(1), … of the whole burst.</param>
internal sealed record SentValues(int[] Values) : IFact
{
    public static string WhenMissing => "no Given step has made the levels I and Q of a burst";
}

/// <summary>The symbol of the burst at which the decoder was started, where that is not the first.</summary>
internal sealed record LateStart(int Symbol) : IFact
{
    public static string WhenMissing => "no When step has had the device join a burst";
}

/// <summary>The answers of a step that has the same levels decoded several times.</summary>
internal sealed record Attempts(Answer[] All) : IFact
{
    public static string WhenMissing => "no When step has had the device decode from each possible state";
}

/// <summary>Single wrong levels of I, each in the middle of its interval.</summary>
internal sealed record Hits(int IntervalSymbols, int Count) : IFact
{
    public static string WhenMissing => "no Given step has had I hit";

    public int FirstSymbol => BurstFormat.PreambleSymbols + (IntervalSymbols / 2);
}
