using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Spectre.Console;
using TestBench.Reports.Record;

namespace TestBench.Cli.Output;

/// <summary>
/// Standard output: in colour on a terminal, plain in a pipe. Text from devices and files never acts as markup.
/// </summary>
internal static class Terminal
{
    // A terminal that does not know its size says 0.
    private const int FewestColumns = 20;

    private static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static bool IsInteractive => !Console.IsOutputRedirected && AnsiConsole.Profile.Capabilities.Interactive;

    public static void Json(object value) => Console.WriteLine(JsonSerializer.Serialize(value, JsonOptions));

    /// <summary>A label in the colour of a verdict, then text.</summary>
    public static void Line(Standing standing, string label, string text)
    {
        string line = Fitted($"{label} {Wording.Plain(text)}".TrimEnd());
        if (IsInteractive && line.StartsWith(label, StringComparison.Ordinal))
        {
            AnsiConsole.Write(new Text(label, new Style(ColourOf(standing), decoration: Decoration.Bold)));
            line = line[label.Length..];
        }

        Console.WriteLine(line);
    }

    /// <summary>A line as the terminal has room for it. In a pipe it stays whole, for programs that read it.</summary>
    public static string Fitted(string line) => Console.IsOutputRedirected ? line : Wrapped(line, Console.WindowWidth);

    /// <summary>Breaks a line at spaces, and indents the rest. A word that is too long, such as a path, stays whole.</summary>
    public static string Wrapped(string line, int columns)
    {
        if (columns < FewestColumns)
        {
            return line;
        }

        string indent = new(' ', line.Length - line.TrimStart().Length + 2);
        List<string> lines = [];
        while (line.Length >= columns)
        {
            int space = line.LastIndexOf(' ', columns - 1);
            space = space > indent.Length ? space : line.IndexOf(' ', columns - 1);
            if (space <= indent.Length)
            {
                break;
            }

            lines.Add(line[..space]);
            line = indent + line[space..].TrimStart();
        }

        return string.Join('\n', [.. lines, line]);
    }

    public static void Columns(IEnumerable<string[]> rows, string indent = "    ", string gap = "  ")
    {
        string[][] table = [.. rows];
        foreach (string[] row in table)
        {
            Console.WriteLine(
                (indent + string.Join(gap, row.Select((cell, i) => cell.PadRight(table.Max(other => other[i].Length)))))
                    .TrimEnd());
        }
    }

    private static Color ColourOf(Standing standing) => standing.Verdict switch
    {
        Verdict.Pass => standing.InPart ? Color.DodgerBlue1 : Color.Green,
        Verdict.Fail => Color.Red,
        Verdict.NotTested => Color.Grey,
        _ => Color.Yellow,
    };
}
