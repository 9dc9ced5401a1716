namespace TestBench.Engine.Text;

/// <summary>
/// A table with named columns, as an editor or a spreadsheet in any locale saves it: comma, semicolon or tab, quotes,
/// decimal commas, <c>#</c> comments, a title above the header and empty rows.
/// </summary>
internal sealed class CsvTable
{
    private readonly string[] _columns;

    private CsvTable(string name, string[] columns, IEnumerable<(int Line, List<string> Cells)> rows)
    {
        Name = name;
        _columns = columns;
        HasDecimalCommas = rows.Any(row => row.Cells.Exists(Text.Numbers.HasDecimalComma));
        Rows = [.. rows.Select(row => new CsvRow(this, row.Line, row.Cells))];
    }

    /// <summary>The file, as messages name it.</summary>
    public string Name { get; }

    public IReadOnlyList<string> Columns => _columns;

    public IReadOnlyList<CsvRow> Rows { get; }

    public bool HasDecimalCommas { get; }

    public static CsvTable Read(string path) => Parse(TextFile.Read(path), path);

    public static CsvTable Parse(string text, string name)
    {
        var lines = text.Split('\n').Select((line, i) => (Number: i + 1, Text: line.TrimEnd('\r')))
            .Where(line => CsvLine.HasContent(line.Text)).ToList();
        if (lines.Count == 0)
        {
            throw new InputException($"{name}: the table is empty");
        }

        char? separator = CsvLine.DetectSeparator([.. lines.Select(line => line.Text)]);
        var rows = lines.ConvertAll(line =>
            (Line: line.Number, Cells: At(name, line.Number, () => CsvLine.Split(line.Text, separator))));

        // A title fills one cell. In a table of one column, the header is the row above the first number.
        int header = separator is null
            ? Math.Max(0, rows.FindIndex(row => CsvLine.LooksNumeric(row.Cells[0])) - 1)
            : Math.Max(0, rows.FindIndex(row => row.Cells.Count > 1));
        string[] columns = [.. rows[header].Cells];
        if (columns.All(CsvLine.LooksNumeric))
        {
            throw InputException.At(name, rows[header].Line, "expected a row of column names above these numbers");
        }

        if (columns.Where(column => column != "").GroupBy(column => column).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw InputException.At(name, rows[header].Line, $"two columns are named '{twice.Key}'");
        }

        if (rows.Skip(header).FirstOrDefault(row => row.Cells.Count > columns.Length) is { Cells: not null } wide)
        {
            throw InputException.At(name, wide.Line, $"the row has {wide.Cells.Count} cells and the header names {columns.Length}"
                + (separator == ',' ? "; numbers with a decimal comma need quotes, or semicolons between the cells" : ""));
        }

        return new CsvTable(name, columns, rows.Skip(header + 1));
    }

    public bool Has(string column) => Find(column) >= 0;

    /// <summary>A whole column as numbers.</summary>
    public double[] Numbers(string column) => [.. Rows.Select(row => row.Number(column))];

    public int IndexOf(string column) =>
        Find(column) is >= 0 and var index
            ? index
            : throw new InputException($"{Name}: {Spelling.Unknown("column", column, _columns)}");

    /// <summary>Runs <paramref name="read"/> and adds the place to its complaint.</summary>
    public static T At<T>(string name, int line, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException e)
        {
            throw InputException.At(name, line, e.Message);
        }
    }

    // An exact match comes first: a table may have both m and M.
    private int Find(string column) => Array.IndexOf(_columns, column) is >= 0 and var exact
        ? exact
        : Array.FindIndex(_columns, known => Key(known) == Key(column));

    // "Offset (Hz)" is offset_hz.
    private static string Key(string name) => string.Concat(name.ToUpperInvariant().Where(letter => !" _()[]".Contains(letter)));
}

internal sealed class CsvRow(CsvTable table, int line, IReadOnlyList<string> cells)
{
    public int Line => line;

    /// <summary>The cell's text; empty where the row ends early.</summary>
    public string this[string column] => cells.ElementAtOrDefault(table.IndexOf(column)) ?? "";

    public double Number(string column) =>
        Read<double>(column, table.HasDecimalCommas ? Numbers.ParseAmongDecimalCommas : Numbers.Parse);

    public long Integer(string column) => Read(column, Numbers.ParseInteger);

    /// <summary>Reads a cell in the caller's own way; a complaint gains the file, line and column.</summary>
    public T Read<T>(string column, Func<string, T> parse)
    {
        string cell = this[column];
        try
        {
            return parse(cell);
        }
        catch (InputException e)
        {
            throw InputException.At(table.Name, line, $"column {column}: {e.Message}");
        }
    }
}
