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
    private static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static bool IsInteractive => !Console.IsOutputRedirected && AnsiConsole.Profile.Capabilities.Interactive;

    public static void Json(object value) => Console.WriteLine(JsonSerializer.Serialize(value, JsonOptions));

    /// <summary>A label in the colour of a verdict, then text.</summary>
    public static void Line(Verdict verdict, string label, string text)
    {
        if (IsInteractive)
        {
            var colour = verdict switch
            {
                Verdict.Pass =>
                Color.Green,
                Verdict.Fail => Color.Red,
                Verdict.NotTested => Color.Grey,
                _ => Color.Yellow
            };
            AnsiConsole.Write(new Text(label, new Style(colour, decoration: Decoration.Bold)));
        }

        Console.WriteLine($"{(IsInteractive ? "" : label)} {Wording.Plain(text)}");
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
}
