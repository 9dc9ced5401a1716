using System.CommandLine;
using TestBench.Runner.Specifications;

namespace TestBench.Cli.Commands;

internal static class StepsCommand
{
    private const string Legend = """
        <name> is a value, (a|b) a choice and [text] optional. A <limit> reads 'at most 5', 'at least 5', 'exactly 5',
        'between 4 and 6' or '5 ± 1'. <settings> read 'M=8, auto=off'. A phrase with an arrow below it keeps working,
        and the arrow points to the shared phrase to use in new files.
        """;

    public static Command Create()
    {
        Argument<string[]> names =
            new("suites") { Description = "The suites whose own steps follow the shared ones. By default: all" };
        var rig = CommonOptions.Rig(whenAbsent: "none, so no steps of your own assemblies");
        string description = CommonOptions.WithExamples("Lists the phrases that feature files can use.", "steps psk-tcm");
        Command command = new("steps", description)
        {
            names, rig,
        };
        command.SetAction(parsed =>
        {
            var library = BuiltIn.LibraryFor(CommonOptions.LoadRig(parsed.GetValue(rig)));
            var suites = parsed.GetValue(names) is { Length: > 0 } given ? [.. given.Select(library.Suite)] : library.Suites;
            var phrasesBySuite = library.Vocabulary.Phrases.ToLookup(phrase => phrase.Suite);
            Console.WriteLine(Legend);
            Print("Shared steps", phrasesBySuite[null]);
            foreach (var suite in suites)
            {
                Print($"Steps of features tagged @{suite.Id}", phrasesBySuite[suite.Id]);
            }
        });
        return command;
    }

    private static void Print(string heading, IEnumerable<StepPhrase> phrases)
    {
        Console.WriteLine($"\n{heading}");
        foreach (var phrase in phrases.OrderBy(phrase => phrase.Kind))
        {
            Console.WriteLine($"  {phrase}");
            if (phrase.AliasOf is { } shared)
            {
                Console.WriteLine($"      → {shared}");
            }
        }
    }
}
