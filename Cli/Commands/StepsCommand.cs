using System.CommandLine;
using TestBench.StepDefinitions.Specifications;

namespace TestBench.Cli.Commands;

internal static class StepsCommand
{
    public static Command Create()
    {
        Argument<string[]> names =
            new("suites") { Description = "The suites whose own steps follow the shared ones. By default: all" };
        var rig = CommonOptions.Rig(whenAbsent: "none, so no steps of your own assemblies");
        Command command =
            new("steps", CommonOptions.WithExamples("Lists the phrases that feature files can use.", "steps psk-tcm")) { names,
                rig };
        command.SetAction(parsed =>
        {
            CommonOptions.LoadRig(parsed.GetValue(rig));
            var suites = parsed.GetValue(names) is { Length: > 0 } given
                ? [.. given.Select(SpecificationLibrary.Suite)]
                : SpecificationLibrary.Suites;
            Console.WriteLine("""
                <name> is a value, (a|b) a choice and [text] optional. A <limit> reads 'at most 5', 'at least 5', 'exactly 5',
                'between 4 and 6' or '5 ± 1'. <settings> read 'M=8, auto=off'.
                """);
            Print("Shared steps", suite: null);
            foreach (var suite in suites)
            {
                Print($"Steps of features tagged @{suite.Id}", suite.Id);
            }
        });
        return command;
    }

    private static void Print(string heading, string? suite)
    {
        Console.WriteLine($"\n{heading}");
        foreach (var phrase in StepVocabulary.Phrases.Where(phrase => phrase.Suite == suite).OrderBy(phrase => phrase.Kind))
        {
            Console.WriteLine($"  {phrase}");
        }
    }
}
