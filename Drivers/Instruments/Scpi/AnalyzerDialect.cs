using System.Text.RegularExpressions;

namespace TestBench.Drivers.Instruments.Scpi;

/// <summary>Where the families of spectrum analyzers differ.</summary>
/// <param name="ByteOrder">Makes a trace little-endian.</param>
/// <param name="HasUntimedFft">At a narrow resolution it takes an FFT, whose time cannot be set.</param>
/// <param name="StatusQuery">Reads a register in which any of <paramref name="DoubtBits"/> spoils a sweep.</param>
internal sealed partial record AnalyzerDialect(
    string Name, Regex Models, string[] ByteOrder, bool HasUntimedFft, string StatusQuery, int DoubtBits)
{
    private const int MeasUncal = 1 << 0;
    private const int QuestionablePower = 1 << 3, Uncalibrated = 1 << 8;

    public static AnalyzerDialect[] All { get; } =
    [
        new("keysight", XSeries(), ["FORM:BORD SWAP"], HasUntimedFft: true, "STAT:QUES:INT:UNC:COND?", MeasUncal),
        new("rohde-schwarz", FsSeries(), [], HasUntimedFft: false, "STAT:QUES:COND?", QuestionablePower | Uncalibrated),
    ];

    public static string[] Names { get; } = [.. All.Select(dialect => dialect.Name)];

    public static AnalyzerDialect Of(string identity) =>
        Array.Find(All, dialect => dialect.Models.IsMatch(identity)) ?? throw ScpiSession.UnknownModel(identity, Names);

    [GeneratedRegex(@"^(Keysight|Agilent)[^,]*,\s*N90[0-4][0-9][AB]\b", RegexOptions.IgnoreCase)]
    private static partial Regex XSeries();

    [GeneratedRegex(@"^Rohde[^,]*,\s*(FSW|FSVA?|FSVR|FPS|FPL|FSU|FSQ|FSP|FSL)(?![A-Z])", RegexOptions.IgnoreCase)]
    private static partial Regex FsSeries();
}
