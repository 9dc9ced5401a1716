using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using TestBench.Engine.Text;

namespace TestBench.Engine.SignalFiles.Tables;

/// <summary>The cells of one line. Those beyond its end are empty.</summary>
internal sealed record TextRow(int Line, List<string> Cells)
{
    public string this[int column] => column < Cells.Count ? Cells[column] : "";
}

/// <summary>A table of numbers under a heading. The first lines settle the layout, and every later one must keep to it.</summary>
internal sealed partial class TextTable
{
    private const int LinesExamined = 2000;

    private readonly FileSource _source;
    private readonly char? _separator;
    private readonly bool _decimalComma;
    private readonly bool _hasSettingsBeside;
    private readonly List<TextRow> _firstRows;

    public TextTable(FileSource source, CaptureOptions options)
    {
        _source = source;
        var lines = ContentLines().Take(LinesExamined).ToList();
        _hasSettingsBeside = lines.Count > 0 && TektronixSettings.StandBeside(lines[0].Text);
        int first = _hasSettingsBeside ? 0 : lines.FindIndex(line => NumbersOnly().IsMatch(line.Text));
        if (first < 0)
        {
            throw source.Refusal("it holds no line of numbers alone; write one sample a line, with no column of text");
        }

        string[] texts = [.. lines[first..].Select(line => line.Text)];
        _separator = CsvLine.DetectSeparator(texts);
        if (_separator == ',' && !CommasSeparate(texts, first > 0 ? lines[first - 1].Text : null, options))
        {
            _separator = null;
        }

        _firstRows = lines[first..].ConvertAll(Row);
        _decimalComma = _firstRows.SelectMany(row => row.Cells).Any(Numbers.HasDecimalComma);
        var above = _hasSettingsBeside ? TektronixSettings.AsHeading(lines.ConvertAll(Split)) : lines[..first].ConvertAll(Split);
        Heading = new TextHeading(source.Name, above, _firstRows[0].Cells.Count, _firstRows.Max(row => row.Cells.Count));
    }

    public TextHeading Heading { get; }

    public int Width => Heading.Width;

    /// <summary>False for a column that only keeps two others apart.</summary>
    public bool HoldsValues(int column) =>
        Heading.Names.ElementAtOrDefault(column)?.Length > 0 || _firstRows.Exists(row => row[column].Length > 0);

    public bool IsComplex(int column) => _firstRows.Exists(row => ComplexText.IsComplex(row[column]));

    public IEnumerable<TextRow> Rows()
    {
        // Only beside times can a reader see that a short line is meant.
        int fewestCells = Heading.TimeColumns.Length > 0 ? 1 : Width;
        foreach (var row in ContentLines().Where(line => line.Number >= _firstRows[0].Line).Select(Row))
        {
            if (row.Cells.Count > Width || row.Cells.Count < fewestCells)
            {
                throw Refusal(row, $"the line has {row.Cells.Count} values and the first has {Width}");
            }

            yield return row;
        }
    }

    public Complex Value(TextRow row, int column)
    {
        string cell = row[column];
        if (!_decimalComma && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value))
        {
            return value;
        }

        if (ComplexText.IsComplex(cell) && IsComplex(column))
        {
            return CsvTable.At(_source.Name, row.Line, () => ComplexText.Parse(cell));
        }

        Func<string, double> parse = _decimalComma ? Numbers.ParseAmongDecimalCommas : Numbers.Parse;
        return CsvTable.At(_source.Name, row.Line, () => parse(cell));
    }

    public InputException Refusal(TextRow row, string cause) => InputException.At(_source.Name, row.Line, cause);

    [GeneratedRegex("""^[\s",;(]*[-+−]?[.,]?[0-9][-+−0-9.,;eE\s"()ij]*$""")]
    private static partial Regex NumbersOnly();

    [GeneratedRegex(@"^\s*[-+]?\d+,\d+([eE][-+]?\d+)?\s+[-+]?\d")]
    private static partial Regex DecimalCommaThenSpace();

    [GeneratedRegex(@"\.|,\D|,$|,.*,")]
    private static partial Regex SeparatingComma();

    [GeneratedRegex(@"^\s*-0,|,0\d")]
    private static partial Regex DecimalComma();

    // "3,25" is one sample in Berlin, and an I and a Q in Boston.
    private bool CommasSeparate(string[] lines, string? heading, CaptureOptions options)
    {
        const int LongestTwoNames = 40;
        if (lines.Any(DecimalCommaThenSpace().IsMatch))
        {
            return false;
        }

        if ((heading?.Count(letter => letter == ',') == 1 && heading.Length < LongestTwoNames)
            || lines.Any(SeparatingComma().IsMatch))
        {
            return true;
        }

        if (lines.Any(line => DecimalComma().IsMatch(line) || !line.Contains(',', StringComparison.Ordinal)))
        {
            return false;
        }

        return options.Channel is not null || (options.Complex ?? throw _source.Refusal(
            $"'{lines[0]}' could be I and Q, or one value with a decimal comma; give --input iq, audio or discriminator"));
    }

    private IEnumerable<(int Number, string Text)> ContentLines() =>
        TextLines.Read(_source).Where(line => CsvLine.HasContent(line.Text));

    private TextRow Row((int Number, string Text) line) =>
        _hasSettingsBeside ? TektronixSettings.Without(Split(line)) : Split(line);

    // A setting above a single column has a separator of its own.
    private TextRow Split((int Number, string Text) line)
    {
        bool isSample = NumbersOnly().IsMatch(line.Text);
        string text = isSample ? ComplexText.Squeezed(line.Text) : line.Text;
        char? separator = _separator ?? (isSample ? null : CsvLine.DetectSeparator([text]));
        return new TextRow(line.Number, separator is null
            ? [.. text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(cell => cell.Trim('"'))]
            : CsvTable.At(_source.Name, line.Number, () => CsvLine.Split(text, separator)));
    }
}
