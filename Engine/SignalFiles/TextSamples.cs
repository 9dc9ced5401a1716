using System.Globalization;
using System.Text.RegularExpressions;
using TestBench.Engine.Text;

namespace TestBench.Engine.SignalFiles;

/// <summary>
/// Samples as text, one a line: a value, or I and Q, after an optional column of times or indices. The first lines
/// settle the layout, and every later line must keep to it.
/// </summary>
internal sealed partial class TextSamples
{
    private const int LinesExamined = 2000;

    private readonly FileSource _source;
    private readonly char? _separator;
    private readonly bool _decimalComma;
    private readonly int _firstLine;
    private readonly int _width;
    private readonly List<string> _names;
    private readonly double[][] _firstRows;

    private TextSamples(FileSource source, CaptureOptions options)
    {
        _source = source;
        var lines = ContentLines().Take(LinesExamined).ToList();
        int first = lines.FindIndex(line => NumbersOnly().IsMatch(line.Text));
        var body = first >= 0 ? lines[first..] : throw source.Refusal("it holds no line of numbers; write one sample a line");
        if (lines[..first].Find(line => CsvLine.LooksNumeric(line.Text.Split(' ', '\t', ';', ',')[0])
            && line.Text.Any(char.IsAsciiDigit)
                && !line.Text.Contains(' ', StringComparison.Ordinal)) is { Text: not null } damaged)
        {
            throw InputException.At(source.Name, damaged.Number, $"'{damaged.Text}' is neither a heading nor a line of numbers");
        }

        string[] texts = [.. body.Select(line => line.Text)];
        string? heading = first > 0 ? lines[first - 1].Text : null;
        _separator = CsvLine.DetectSeparator(texts) is { } found && (found != ',' || CommasSeparate(texts, heading, options))
            ? found : null;
        _firstLine = body[0].Number;
        var cells = body.ConvertAll(Cells);
        _width = cells[0].Count;
        _decimalComma = cells.SelectMany(row => row).Any(cell => PlainDecimalComma().IsMatch(cell));
        _names = heading is not null && Cells(lines[first - 1]) is var names && names.Count == _width ? names : [];
        _firstRows = [.. body.Select(Row)];
    }

    public static CapturedSignal Open(FileSource source, CaptureOptions options)
    {
        var text = new TextSamples(source, options);
        int skipped = text.HasAxis(options) ? 1 : 0, columns = text._width - skipped;
        bool complex = options.Complex ?? (columns == 2 && options.Channel is null);
        if (complex && columns != 2)
        {
            throw source.Refusal($"IQ needs 2 columns of samples and it has {columns}");
        }

        int[] chosen = !complex ? [skipped + BinarySamples.Choose(source.Name, columns, options.Channel)]
            : text._names.Count > 0 && QuadratureName().IsMatch(text._names[skipped]) ? [skipped + 1, skipped]
            : [skipped, skipped + 1];
        return new CapturedSignal(source.Name, "text", complex, text.Blocks(chosen))
        {
            SampleRateHz = skipped == 1
            ? text.RateFromTimes() : null
        };
    }

    [GeneratedRegex("""^[\s",;]*[-+−]?[.,]?[0-9][-+−0-9.,;eE\s"]*$""")]
    private static partial Regex NumbersOnly();

    // A comma that cannot be a thousands separator.
    [GeneratedRegex("^[-+−]?0?,[0-9]|,([0-9]{1,2}|[0-9]{4,})([eE]|$)")]
    private static partial Regex PlainDecimalComma();

    [GeneratedRegex(@"^(t|time|seconds?|s)\b[\s_(\[/]*(?<unit>[mµun]?)s?[)\]]?$|^time_(?<unit>[mun]?)s$",
        RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    [GeneratedRegex(@"^(q|im|imag|imaginary|quadrature)\b", RegexOptions.IgnoreCase)]
    private static partial Regex QuadratureName();

    // "3,25" is one sample in Berlin, and an I and a Q in Boston.
    private bool CommasSeparate(string[] lines, string? heading, CaptureOptions options)
    {
        if (lines.Any(line => Regex.IsMatch(line, @"^\s*[-+]?\d+,\d+([eE][-+]?\d+)?\s+[-+]?\d")))
        {
            return false;
        }

        if (heading?.Count(letter => letter == ',') == 1 && heading.Length < 40
            || lines.Any(line => Regex.IsMatch(line, @"\.|,\D|,$|,.*,")))
        {
            return true;
        }

        return !lines.Any(line => Regex.IsMatch(line, @"^\s*-0,|,0\d") || !line.Contains(',', StringComparison.Ordinal))
            && (options.Complex ?? throw _source.Refusal(
                $"'{lines[0]}' could be I and Q, or one value with a decimal comma; give --input iq, audio or discriminator"));
    }

    // A first column that climbs in equal steps counts time or samples; no signal does that.
    private bool HasAxis(CaptureOptions options) => _width > 1
        && ((_names.Count > 0 && TimeName().IsMatch(_names[0]))
            || (_firstRows.Length >= 8
                && _firstRows.Zip(_firstRows.Skip(1)).All(pair => IsOneStep(pair.Second[0] - pair.First[0]))
                && !(_width == 2 && options.Complex == true && _firstRows.Length < 100)));

    private bool IsOneStep(double step) =>
        step > 0 && Math.Abs((step * (_firstRows.Length - 1) / (_firstRows[^1][0] - _firstRows[0][0])) - 1) < 0.5;

    // Printed times are rounded, so the rate is taken from end to end.
    private double? RateFromTimes()
    {
        if (_names.Count == 0 || TimeName().Match(_names[0]) is not { Success: true } name || _firstRows.Length < 2)
        {
            return null;
        }

        double last = _firstRows[0][0];
        long steps = 0;
        foreach (var line in ContentLines().Where(line => line.Number > _firstLine))
        {
            double time = Row(line)[0];
            (last, steps) = IsOneStep(time - last)
                ? (time, steps + 1)
                : throw InputException.At(_source.Name, line.Number, "the times do not rise in equal steps");
        }

        double unit = name.Groups["unit"].Value.ToLowerInvariant() switch { "" => 1, "m" => 1e-3, "n" => 1e-9, _ => 1e-6 };
        return steps / ((last - _firstRows[0][0]) * unit);
    }

    private IEnumerable<(int Number, string Text)> ContentLines() =>
        TextLines.Read(_source).Where(line => CsvLine.HasContent(line.Text));

    private IEnumerable<ReadOnlyMemory<float>> Blocks(int[] columns) => ContentLines().Where(line => line.Number >= _firstLine)
        .Select(Row).SelectMany(row => columns.Select(column => (float)row[column])).Chunk(1 << 14)
            .Select(block => (ReadOnlyMemory<float>)block);

    private List<string> Cells((int Number, string Text) line) => _separator is null
        ? [.. line.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(cell => cell.Trim('"'))]
        : CsvTable.At(_source.Name, line.Number, () => CsvLine.Split(line.Text, _separator));

    private double[] Row((int Number, string Text) line) => Cells(line) is var cells && cells.Count == _width
        ? [.. cells.Select(cell => Number(_decimalComma ? cell.Replace(',', '.') : cell, line.Number))]
        : throw InputException.At(_source.Name, line.Number, $"the line has {cells.Count} values and the first has {_width}");

    private double Number(string cell, int line) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : CsvTable.At(_source.Name, line, () => Numbers.Parse(cell));
}
