using System.Text.RegularExpressions;
using TestBench.Engine.Text;

namespace TestBench.Engine.SignalFiles;

/// <summary>The lines above a table of samples: any title, then perhaps the columns' names, and below them their units.</summary>
internal sealed partial class TextHeading
{
    private readonly List<string> _names;

    /// <param name="width">The number of values in a line of samples.</param>
    public TextHeading(string file, List<(int Number, List<string> Cells)> lines, int width)
    {
        int named = lines.FindLastIndex(line => line.Cells.Exists(cell => TimeName().IsMatch(cell) || RailName().IsMatch(cell)));
        _names = named >= 0 ? lines[named].Cells : [];

        // A damaged first sample must not pass for a heading, and so be dropped.
        foreach (var (number, cells) in lines.Where((line, i) => (named >= 0 && i > named) || line.Cells.Count == width))
        {
            if (named >= 0 && number > lines[named].Number ? cells.Exists(CsvLine.LooksNumeric) : CsvLine.LooksNumeric(cells[0]))
            {
                throw InputException.At(file, number, $"'{string.Join(' ', cells)}' is neither a heading nor a line of numbers");
            }
        }

        if (_names.Count > width && _names.Exists(RailName().IsMatch) && named == lines.Count - 1)
        {
            throw InputException.At(file, lines[named].Number, $"it names {_names.Count} columns, and the samples fill {width}");
        }

        _names = _names.Count == width ? _names : [];
        if (_names.FindIndex(TimeName().IsMatch) is >= 0 and var column)
        {
            string unit = lines.Skip(named).Select(line => Unit().Match(line.Cells.ElementAtOrDefault(column) ?? ""))
                .LastOrDefault(match => match.Success)?.Groups["prefix"].Value ?? "";
            TimeColumn = column;
            SecondsPerUnit = unit.ToLowerInvariant() switch { "" => 1, "m" => 1e-3, "n" => 1e-9, _ => 1e-6 };
        }
    }

    public int? TimeColumn { get; }

    public double SecondsPerUnit { get; }

    public bool IsQuadrature(int column) => _names.Count > 0 && RailName().Match(_names[column]).Groups["q"].Success;

    [GeneratedRegex(@"^(t|time|seconds?)([\s_(\[/]+[mµμun]?s[)\]]?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    [GeneratedRegex(@"(^|[\s_(\[/])(?<prefix>[mµμun]?)s[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();

    [GeneratedRegex(@"^(i|re|real|(?<q>q|im|imag|imaginary|quadrature))\b", RegexOptions.IgnoreCase)]
    private static partial Regex RailName();
}
