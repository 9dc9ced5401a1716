using System.Text.RegularExpressions;

namespace TestBench.Engine.SignalFiles.Tables;

/// <summary>
/// Tektronix's TDS, TBS and DPO7000 write their settings beside the first samples. Each channel has six columns: a setting's
/// name, value and unit, then the time, the sample and a blank.
/// </summary>
internal static partial class TektronixSettings
{
    private const int ColumnsPerChannel = 6;
    private const int TimeAt = 3, SampleAt = 4;

    public static bool StandBeside(string firstLine) => FirstLine().IsMatch(firstLine);

    /// <summary>The times and samples alone.</summary>
    public static TextRow Without(TextRow row) =>
        row with { Cells = [.. row.Cells.Where((_, column) => column % ColumnsPerChannel is TimeAt or SampleAt)] };

    /// <summary>The settings and the columns' names, as they would stand above the table.</summary>
    public static List<TextRow> AsHeading(List<TextRow> rows)
    {
        int channels = (rows[0].Cells.Count + ColumnsPerChannel - 1) / ColumnsPerChannel;
        var source = rows.Find(row => row[0] == "Source");
        var names = Enumerable.Range(0, channels)
            .SelectMany(channel => new[] { "Time", source?[(channel * ColumnsPerChannel) + 1] ?? "Volt" });
        var settings = rows.Where(row => row[0].Length > 0).Select(row => row with { Cells = [row[0], row[1]] });
        return [.. settings, rows[0] with { Cells = [.. names] }];
    }

    [GeneratedRegex("""^"?Record Length"?([,;\t][^,;\t]*){2}[,;\t][\s"]*[-+.0-9]""")]
    private static partial Regex FirstLine();
}
