using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace TestBench.Engine.Text;

/// <summary>Splits the lines of a table as spreadsheets write them (RFC 4180 quoting, one record a line).</summary>
internal static partial class CsvLine
{
    private static readonly SearchValues<char> Blank = SearchValues.Create(",;\t\" \u00A0");
    private static readonly SearchValues<char> Numeric = SearchValues.Create("0123456789.,eE+-− ");

    /// <summary>False for comments, Excel's <c>sep=;</c> hint and rows whose cells are all empty.</summary>
    public static bool HasContent(ReadOnlySpan<char> line)
    {
        line = line.TrimStart().TrimStart('"');
        return line.ContainsAnyExcept(Blank) && (line[0] != '#' || SpreadsheetError().IsMatch(line))
            && !(line.StartsWith("sep=") && line.Length <= 6);
    }

    /// <summary>
    /// The separator that most lines hold outside quotes, or null if there is none. Tab and semicolon come before the
    /// comma, because files that use them often have decimal commas.
    /// </summary>
    public static char? DetectSeparator(IReadOnlyCollection<string> lines)
    {
        foreach (char candidate in "\t;,")
        {
            int holding = lines.Count(line => line.Split('"').Where((_, i) => i % 2 == 0).Any(part => part.Contains(candidate)));
            if (holding > 0 && 2 * holding >= lines.Count)
            {
                return candidate;
            }
        }

        return null;
    }

    /// <summary>The trimmed cells of one line, without the empty ones at its end.</summary>
    public static List<string> Split(string line, char? separator)
    {
        var cells = new List<string>();
        var cell = new StringBuilder();
        bool quoted = false;
        for (int i = 0; i < line.Length; i++)
        {
            if (line[i] == '"' && quoted && i + 1 < line.Length && line[i + 1] == '"')
            {
                cell.Append(line[i++]);
            }
            else if (line[i] == '"' && (quoted || string.IsNullOrWhiteSpace(cell.ToString())))
            {
                quoted = !quoted;
            }
            else if (line[i] == separator && !quoted)
            {
                cells.Add(cell.ToString().Trim());
                cell.Clear();
            }
            else
            {
                cell.Append(line[i]);
            }
        }

        cells.Add(quoted ? throw new InputException("a quote is opened and never closed") : cell.ToString().Trim());
        while (cells is [.., ""])
        {
            cells.RemoveAt(cells.Count - 1);
        }

        return cells;
    }

    /// <summary>Whether a cell is meant as a number, however badly, and so cannot be a column's name.</summary>
    public static bool LooksNumeric(string cell) => cell.TrimStart('+', '-', '−', '.', ',') is [>= '0' and <= '9', ..] digits
        && !digits.AsSpan().ContainsAnyExcept(Numeric);

    // #DIV/0! and its like start as a comment does, and a row that holds one must not vanish.
    [GeneratedRegex("^#(N/A|NV|[A-Z/0]+[!?])($|[\",;\t])")]
    private static partial Regex SpreadsheetError();
}
