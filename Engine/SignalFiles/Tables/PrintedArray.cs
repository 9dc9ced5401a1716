using System.Numerics;
using System.Text.RegularExpressions;
using TestBench.Engine.Text;

namespace TestBench.Engine.SignalFiles.Tables;

/// <summary>
/// One vector whose values run along the lines, as Python prints an array or a list, and as MATLAB displays or writes a row.
/// </summary>
internal static partial class PrintedArray
{
    private const int LinesExamined = 4;

    // A single line with fewer values is a table of one row.
    private const int FewestInOneRow = 16;

    private static readonly char[] Separators = [' ', '\t', ',', ';', '[', ']'];

    public static bool Recognises(FileSource source)
    {
        var lines = Lines(source).Take(LinesExamined).ToList();
        if (lines.Exists(line => MatlabColumns().IsMatch(line.Text) || MatlabFactor().IsMatch(line.Text)))
        {
            return true;
        }

        return lines.Count > 0 && (PythonOpening().IsMatch(lines[0].Text)
            || (lines[0].Number == lines[^1].Number && Words(lines[0].Text).Length >= FewestInOneRow));
    }

    public static CapturedSignal Open(FileSource source, CaptureOptions options)
    {
        bool isComplex = Lines(source).Any(line => Words(line.Text).Any(ComplexText.IsComplex));
        var blocks = ComplexText.Blocks(Values(source), isComplex);
        return new SampleTable(source.Name, "text", 1, _ => blocks) { IsComplex = _ => isComplex }.Pick(options);
    }

    private static IEnumerable<Complex> Values(FileSource source)
    {
        double factor = 1;
        var opening = Lines(source).Take(LinesExamined).ToList();
        bool runsAlongLines = !opening.Exists(line => MatlabFactor().IsMatch(line.Text))
            || opening.Exists(line => MatlabColumns().IsMatch(line.Text));
        foreach (var (number, text) in Lines(source).Where(line => !MatlabRemark().IsMatch(line.Text)))
        {
            if (MatlabFactor().Match(text) is { Success: true } common)
            {
                factor = CsvTable.At(source.Name, number, () => Numbers.Parse(common.Groups["factor"].Value));
                continue;
            }

            string[] words = Words(text);
            if (words.Contains("..."))
            {
                throw InputException.At(source.Name, number, "NumPy left out most of the array; write it with save or savetxt");
            }

            if ((!runsAlongLines && words.Length > 1) || DecimalComma().IsMatch(text))
            {
                throw InputException.At(source.Name, number, "the values can be parted in two ways; write one sample a line");
            }

            foreach (string word in words)
            {
                yield return factor * CsvTable.At(source.Name, number, () =>
                    ComplexText.IsComplex(word) ? ComplexText.Parse(word) : Numbers.Parse(word));
            }
        }
    }

    private static IEnumerable<(int Number, string Text)> Lines(FileSource source) =>
        TextLines.Read(source, foldsLongLines: true).Where(line => CsvLine.HasContent(line.Text));

    private static string[] Words(string line) =>
        ComplexText.Squeezed(PythonWrapping().Replace(line, " ")).Split(Separators, StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex(@"^\s*(array\()?\[\s*(np\.|[-+(.0-9])")]
    private static partial Regex PythonOpening();

    [GeneratedRegex(@"array\(|np\.\w+\(|(dtype=\w+|shape=\([^)]*\))|[()]")]
    private static partial Regex PythonWrapping();

    [GeneratedRegex(@"^\s*\w+ =\s*$|^\s*Columns? [0-9]+( (through|and) [0-9]+)?:?\s*$")]
    private static partial Regex MatlabRemark();

    [GeneratedRegex(@"^\s*Columns? [0-9]")]
    private static partial Regex MatlabColumns();

    [GeneratedRegex(@"^\s*(?<factor>1\.0e[-+][0-9]+) \*\s*$")]
    private static partial Regex MatlabFactor();

    // "0,5;1,25" and "0,5 1,25": a comma inside a number, since something else parts the numbers.
    [GeneratedRegex(@"[0-9],[0-9]+[;\s]+[-+]?[0-9]")]
    private static partial Regex DecimalComma();
}
