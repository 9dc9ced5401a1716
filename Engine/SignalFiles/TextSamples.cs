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
    private readonly TextHeading _heading;
    private readonly double[][] _firstRows;

    private TextSamples(FileSource source, CaptureOptions options)
    {
        _source = source;
        var lines = ContentLines().Take(LinesExamined).ToList();
        int first = lines.FindIndex(line => NumbersOnly().IsMatch(line.Text));
        var body = first >= 0
            ? lines[first..]
            : throw source.Refusal("it holds no line of numbers alone; write one sample a line, with no column of text");
        string[] texts = [.. body.Select(line => line.Text)];
        string? heading = first > 0 ? lines[first - 1].Text : null;
        _separator = CsvLine.DetectSeparator(texts) is { } found && (found != ',' || CommasSeparate(texts, heading, options))
            ? found
            : null;
        _firstLine = body[0].Number;
        var cells = body.ConvertAll(Cells);
        _width = cells[0].Count;
        _decimalComma = cells.SelectMany(row => row).Any(Numbers.HasDecimalComma);
        _heading = new TextHeading(source.Name, [.. lines[..first].Select(line => (line.Number, Cells(line)))], _width);
        _firstRows = [.. body.Select(Row)];
    }

    public static CapturedSignal Open(FileSource source, CaptureOptions options)
    {
        var text = new TextSamples(source, options);
        int? axis = text._width == 1 ? null : text._heading.TimeColumn ?? (text.FirstColumnCounts(options) ? 0 : null);
        int[] columns = [.. Enumerable.Range(0, text._width).Where(column => column != axis)];
        bool complex = options.Complex ?? (columns.Length == 2 && options.Channel is null);
        if (complex && columns.Length != 2)
        {
            throw source.Refusal($"IQ needs 2 columns of samples and it has {columns.Length}");
        }

        int[] chosen = !complex ? [columns[BinarySamples.Choose(source.Name, columns.Length, options.Channel)]]
            : text._heading.IsQuadrature(columns[0]) ? [columns[1], columns[0]]
            : columns;
        return new CapturedSignal(source.Name, "text", complex, text.Blocks(chosen)) { SampleRateHz = text.RateFromTimes() };
    }

    [GeneratedRegex("""^[\s",;]*[-+−]?[.,]?[0-9][-+−0-9.,;eE\s"]*$""")]
    private static partial Regex NumbersOnly();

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
    private bool FirstColumnCounts(CaptureOptions options) =>
        _firstRows.Length >= (_width == 2 && options.Complex == true ? 100 : 8)
        && _firstRows.Zip(_firstRows.Skip(1)).All(pair => IsOneStep(pair.Second[0] - pair.First[0], column: 0));

    private bool IsOneStep(double step, int column) =>
        step > 0 && Math.Abs((step * (_firstRows.Length - 1) / (_firstRows[^1][column] - _firstRows[0][column])) - 1) < 0.5;

    // Printed times are rounded, so the rate is taken from end to end.
    private double? RateFromTimes()
    {
        if (_width == 1 || _heading.TimeColumn is not { } column || _firstRows.Length < 2)
        {
            return null;
        }

        double last = _firstRows[0][column];
        long steps = 0;
        foreach (var line in ContentLines().Where(line => line.Number > _firstLine))
        {
            double time = Row(line)[column];
            (last, steps) = IsOneStep(time - last, column)
                ? (time, steps + 1)
                : throw InputException.At(_source.Name, line.Number, "the times do not rise in equal steps");
        }

        return steps / ((last - _firstRows[0][column]) * _heading.SecondsPerUnit);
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
        ? [.. cells.Select(cell => Number(cell, line.Number))]
        : throw InputException.At(_source.Name, line.Number, $"the line has {cells.Count} values and the first has {_width}");

    private double Number(string cell, int line) =>
        !_decimalComma && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
                ? value
                : CsvTable.At(_source.Name, line, () =>
                    _decimalComma ? Numbers.ParseAmongDecimalCommas(cell) : Numbers.Parse(cell));
}
