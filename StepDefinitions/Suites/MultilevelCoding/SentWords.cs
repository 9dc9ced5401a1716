using TestBench.Engine.Systems.MultilevelCoding;

namespace TestBench.StepDefinitions.Suites.MultilevelCoding;

/// <summary>The words that a stimulus carries, and their scheme.</summary>
/// <param name="SchemeName">As feature files and golden tables spell it.</param>
internal sealed record SentWords(string SchemeName, WordScheme Scheme, int[] Words) : IFact
{
    public static string WhenMissing => "no Given step has made words of a scheme";
}

/// <summary>CH: a symbol of one clock interval has noise of variance 10^(−CH/10) on each axis.</summary>
internal sealed record ChannelSnr(double Db) : IFact
{
    public static string WhenMissing => "no Given step has set a channel S/N";
}
