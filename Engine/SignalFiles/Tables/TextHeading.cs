using System.Text.RegularExpressions;
using TestBench.Engine.Text;

namespace TestBench.Engine.SignalFiles.Tables;

/// <summary>The lines above a table of samples: any title and settings, then perhaps the columns' names and units.</summary>
internal sealed partial class TextHeading
{
    private readonly Dictionary<string, string> _settings = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="firstWidth">The number of cells in the first line of samples.</param>
    /// <param name="greatestWidth">The most in any of the first lines.</param>
    public TextHeading(string file, List<TextRow> above, int firstWidth, int greatestWidth)
    {
        var lines = TakeSettings(above);
        int named = lines.FindLastIndex(line => line.Cells.Exists(cell => TimeName().IsMatch(cell) || IsRailName(cell)));
        RefuseDamagedSamples(file, lines, named, firstWidth);
        var last = named >= 0 ? lines[named] : lines.LastOrDefault();
        List<string> cells = last?.Cells ?? [];
        bool hasTimes = cells.Exists(TimeName().IsMatch);
        if (cells.Count > firstWidth && !hasTimes && named >= 0 && named == lines.Count - 1)
        {
            throw InputException.At(file, last!.Line, $"it names {cells.Count} columns, and the samples fill {firstWidth}");
        }

        Width = hasTimes && cells.Count >= greatestWidth ? cells.Count : firstWidth;
        if (cells.Count != Width || (named < 0 && cells.Skip(1).Any(cell => cell.Length > 1 && CsvLine.LooksNumeric(cell))))
        {
            return;
        }

        // Keysight and Rigol name the channels on one line, and give "second" and "Volt" on the next.
        bool areUnits = named > 0 && cells.TrueForAll(UnitName().IsMatch) && lines[named - 1].Cells.Count == Width;
        Names = areUnits ? lines[named - 1].Cells : cells;
        TimeColumns = [.. Enumerable.Range(0, Width).Where(column => TimeName().IsMatch(cells[column]))];
        if (TimeColumns.Length > 0)
        {
            SecondsPerUnit = UnitOfTime(lines.Skip(named).Select(line => line[TimeColumns[0]]));
        }
        else if (Names is ["X", var channel, ..] && channel.StartsWith("CH", StringComparison.Ordinal))
        {
            SecondsPerUnit = 1;
        }
    }

    public int Width { get; }

    /// <summary>One for each column, or none.</summary>
    public IReadOnlyList<string> Names { get; } = [];

    public int[] TimeColumns { get; } = [];

    /// <summary>The unit of the axis, if it is known to be time.</summary>
    public double? SecondsPerUnit { get; }

    public double? SampleRateHz => 1 / Setting(IntervalKey()) ?? Setting(RateKey());

    public double? CentreHz => Setting(CentreKey());

    /// <summary>Keysight's analyzers say so of a record that was mixed down.</summary>
    public bool SaysIq => _settings.GetValueOrDefault("InputZoom")?.ToUpperInvariant() is "TRUE" or "1";

    private static bool IsRailName(string cell) =>
        SampleTable.InPhaseName().IsMatch(cell) || SampleTable.QuadratureName().IsMatch(cell);

    private static double UnitOfTime(IEnumerable<string> cells)
    {
        var unit = cells.Select(cell => Unit().Match(cell)).LastOrDefault(match => match.Success);
        string prefix = unit?.Groups["prefix"].Value ?? "";
        return prefix.ToLowerInvariant() switch { "" => 1, "m" => 1e-3, "n" => 1e-9, "p" => 1e-12, _ => 1e-6 };
    }

    // A damaged first sample must not pass for a heading, and so be dropped.
    private static void RefuseDamagedSamples(string file, List<TextRow> lines, int named, int width)
    {
        foreach (var (index, line) in lines.Index())
        {
            bool isSample = named >= 0 && index > named
                ? line.Cells.Exists(CsvLine.LooksNumeric)
                : line.Cells.Count == width && CsvLine.LooksNumeric(line[0]);
            if (isSample)
            {
                string text = string.Join(' ', line.Cells);
                throw InputException.At(file, line.Line, $"'{text}' is neither a heading nor a line of numbers");
            }
        }
    }

    private double? Setting(Regex key) => _settings.Where(setting => key.IsMatch(setting.Key))
        .Select(setting => FileSource.TryPositive(setting.Value)).FirstOrDefault(value => value is not null);

    /// <returns>The lines, without the settings that Rigol writes as further columns.</returns>
    private List<TextRow> TakeSettings(List<TextRow> above)
    {
        if (above is [.., { Cells: [.., "Start", "Increment"] } names, var units] && units.Cells.Count == names.Cells.Count)
        {
            _settings["Increment"] = units.Cells[^1];
            return [names with { Cells = names.Cells[..^2] }];
        }

        foreach (var line in above)
        {
            // A value in "ms" or "MHz" is left alone.
            if (line.Cells.Count > 1 && (line[2] is "" or "s" or "Hz" || CsvLine.LooksNumeric(line[2])))
            {
                _settings.TryAdd(line[0].TrimEnd(':', '=', ' '), line[1]);
            }

            foreach (var match in line.Cells.Select(cell => Assignment().Match(cell)).Where(match => match.Success))
            {
                _settings.TryAdd(match.Groups["key"].Value, match.Groups["value"].Value);
            }
        }

        return above.ConvertAll(line => line with { Cells = line.Cells.FindAll(cell => !Assignment().IsMatch(cell)) })
            .FindAll(line => line.Cells.Count > 0 && !UnitSetting().IsMatch(line[0]));
    }

    [GeneratedRegex(@"^((t|time|sec|seconds?)([\s_(\[/]+[mµμunp]?s(ec(onds?)?)?[)\]]?)?|in [mµμunp]?s|\[s\]|Time Tags.*)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    [GeneratedRegex(@"(^|[\s_(\[/])(?<prefix>[mµμunp]?)s(ec(onds?)?)?[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();

    [GeneratedRegex("^(second|Volt|Amp|Ampere|Watt)s?$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitName();

    // "XUnits, second" and its like are settings, though they hold the name of a time column.
    [GeneratedRegex("^(X ?|Horizontal )(Unit|Domain)", RegexOptions.IgnoreCase)]
    private static partial Regex UnitSetting();

    [GeneratedRegex(@"^(?<key>\w+)\s*=\s*(?<value>\S+)$")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"^(Sampl(e|ing) (Interval|Period)|XInc|XDelta|tInc|Increment)\s*([(\[]s[)\]])?$", RegexOptions.IgnoreCase)]
    private static partial Regex IntervalKey();

    [GeneratedRegex(@"^(Sampl(e|ing) ?(Rate|Frequency)|(Ch1_)?Clock)\s*([(\[](Hz|Sa?/s)[)\]])?$", RegexOptions.IgnoreCase)]
    private static partial Regex RateKey();

    [GeneratedRegex(@"^(InputCenter|Ch1_CenterFrequency\[Hz\])$", RegexOptions.IgnoreCase)]
    private static partial Regex CentreKey();
}
