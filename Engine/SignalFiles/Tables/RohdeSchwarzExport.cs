using System.Text;
using System.Text.RegularExpressions;

namespace TestBench.Engine.SignalFiles.Tables;

/// <summary>
/// Rohde &amp; Schwarz's RTE, RTO and RTP export bare columns as <c>name.Wfm.csv</c>, with or without times in seconds, and
/// their settings as <c>name.csv</c> or <c>name.bin</c>.
/// </summary>
internal static partial class RohdeSchwarzExport
{
    private const string Ending = ".Wfm.csv";
    private const int LongestSettings = 1 << 18;

    private static readonly string[] SettingsExtensions = [".csv", ".bin"];

    public static bool Is(FileSource source) => source.Name.EndsWith(Ending, StringComparison.OrdinalIgnoreCase);

    public static double? SampleRateHz(FileSource source)
    {
        if (!Is(source))
        {
            return null;
        }

        var intervals = SettingsExtensions.Select(extension => source.Name[..^Ending.Length] + extension)
            .Where(File.Exists)
            .Select(path => Encoding.Latin1.GetString(FileSource.OnDisk(path).Read(0, LongestSettings)))
            .Select(settings => FileSource.TryPositive(Resolution().Match(settings).Groups["seconds"].Value));
        return 1 / intervals.FirstOrDefault(interval => interval is not null);
    }

    [GeneratedRegex("(^Resolution:|Name=\"Resolution\" Value=\")(?<seconds>[-+.0-9eE]+)", RegexOptions.Multiline)]
    private static partial Regex Resolution();
}
