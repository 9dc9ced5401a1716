using System.Text.Json.Serialization;

namespace TestBench.Reports.Record;

/// <summary>Declared in order of precedence: of several verdicts, the first in this list stands for all.</summary>
internal enum Verdict
{
    [JsonStringEnumMemberName("fail")]
    Fail,

    [JsonStringEnumMemberName("error")]
    Error,

    [JsonStringEnumMemberName("inconclusive")]
    Inconclusive,

    [JsonStringEnumMemberName("pass")]
    Pass,

    [JsonStringEnumMemberName("not-tested")]
    NotTested,
}

internal static class Verdicts
{
    public static Verdict Combine(this IEnumerable<Verdict> verdicts) => verdicts.DefaultIfEmpty(Verdict.NotTested).Min();

    /// <summary>A run that tested nothing is no success, so it exits like an error.</summary>
    public static int ExitCode(this Verdict verdict) => verdict switch
    {
        Verdict.Pass => 0,
        Verdict.Fail => 1,
        Verdict.Inconclusive => 3,
        _ => 2,
    };

    public static string Word(this Verdict verdict) =>
        verdict == Verdict.NotTested ? "not-tested" : verdict.ToString().ToLowerInvariant();
}
