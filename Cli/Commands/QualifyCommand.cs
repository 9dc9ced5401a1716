using System.CommandLine;
using TestBench.Cli.Output;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Runner.Qualification;

namespace TestBench.Cli.Commands;

internal static class QualifyCommand
{
    public static Command Create()
    {
        Argument<string[]> names = new("suites") { Description = "By default: all" };
        Option<bool> full =
            new("--full") { Description = "Runs every fault against every requirement, not only those meant to catch it" };
        var (seed, json) = (CommonOptions.Seed(), CommonOptions.Json());
        Command command = new("qualify", CommonOptions.WithExamples(
            "Proves that suites can fail, by running them against faulty devices. Exits 1 on any gap.", "qualify psk-tcm"))
        {
            names, full, seed, json,
        };
        command.SetAction(parsed =>
        {
            var suites = parsed.GetValue(names) is { Length: > 0 } given
                ? [.. given.Select(BuiltIn.Library.Suite)]
                : BuiltIn.Library.Suites;
            var qualifier = new Qualifier(
                BuiltInSystems.Catalog, BuiltIn.Library.Vocabulary, parsed.GetValue(seed), parsed.GetValue(full));
            List<QualificationResult> results = [];
            foreach (var suite in suites)
            {
                results.Add(qualifier.Run(suite.Id, BuiltIn.Library.ScenariosOf(suite)));
                if (!parsed.GetValue(json))
                {
                    Print(results[^1]);
                }
            }

            if (parsed.GetValue(json))
            {
                Terminal.Json(new
                {
                    faults = results.SelectMany(result =>
                        result.Faults, (result, fault) => new { result.Suite, fault.Name, fault.CaughtBy, fault.MeantFor }),
                    neverFailed = results.SelectMany(result => result.NeverFailed),
                    gaps = results.SelectMany(result => result.Gaps, (result, gap) => $"{result.Suite}: {gap}"),
                });
            }

            return results.Any(result => result.Gaps.Count > 0) ? 1 : 0;
        });
        return command;
    }

    private static void Print(QualificationResult result)
    {
        Console.WriteLine($"{result.Suite} (X caught, ! escaped the requirement meant to catch it)");
        Terminal.Columns(
            [
                [result.Requirements[0].Split('-')[0], .. result.Requirements.Select(id => id.Split('-')[^1])],
                .. result.Faults.Select(fault => (string[])
                    [fault.Name, .. result.Requirements.Select(
                        id => fault.CaughtBy.Contains(id) ? "X" : fault.MeantFor.Contains(id) ? "!" : ".")]),
            ],
            indent: "  ",
            gap: " ");
        foreach (string gap in result.Gaps)
        {
            Terminal.Line(Verdict.Fail, "GAP", gap);
        }

        Console.WriteLine(result.Gaps.Count == 0
            ? $"{result.Suite} is qualified: all {result.Faults.Count} faults are caught, "
                + $"and all {result.Requirements.Count} requirements can fail.\n"
            : $"{result.Suite} is not qualified: {Wording.Count(result.Gaps.Count, "gap")}.\n");
    }
}
