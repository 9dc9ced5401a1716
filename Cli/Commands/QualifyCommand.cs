using System.CommandLine;
using TestBench.Cli.Output;
using TestBench.Engine;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;
using TestBench.Runner.Qualification;
using TestBench.Runner.Specifications;

namespace TestBench.Cli.Commands;

internal static class QualifyCommand
{
    public static Command Create()
    {
        Argument<string[]> targets = new("suites") { Description = "Suites, or the folder of your own. By default: all suites" };
        Option<bool> full =
            new("--full") { Description = "Runs every fault against every requirement, not only those meant to catch it" };
        Option<bool> contracts = new("--contracts") { Description = "Checks only the contracts, and no seeded or generic fault" };
        var rig = CommonOptions.Rig(whenAbsent: "for your own suite, the one beside it, whose device serves as the reference");
        var seed = CommonOptions.Seed();
        var json = CommonOptions.Json();
        Command command = new("qualify", CommonOptions.WithExamples(
            "Proves that suites cover their contracts, fail faulty devices and pass sound ones. Exits 1 on any gap.",
            "qualify psk-tcm",
            "qualify my-suite --rig my-suite/model.json"))
        {
            targets, full, contracts, rig, seed, json,
        };
        command.SetAction(parsed =>
        {
            string[] named = parsed.GetValue(targets) ?? [];
            bool areBuiltIn = named.All(name => !Path.Exists(name) || BuiltIn.Library.Suites.Any(suite => suite.Id == name));
            var loaded = CommonOptions.LoadRig(parsed.GetValue(rig) ?? (areBuiltIn ? null : RigSearch.Find(named)));
            var selection = new Selection(BuiltIn.LibraryFor(loaded), new RunRequest(named));
            using var interruption = new Interruption();
            var context = new RunContext(loaded, parsed.GetValue(seed), interruption.Token);
            var qualifier = new Qualifier(context, selection.Library.Vocabulary, parsed.GetValue(full))
            {
                ChecksOnlyContracts = parsed.GetValue(contracts),
            };
            List<QualificationResult> results = [];
            foreach (var suite in selection.Scenarios.GroupBy(scenario => scenario.FiledUnder.Id))
            {
                if (suite.First().FiledUnder.File is null)
                {
                    throw new InputException($"{suite.First().File.Path}: only a suite with a suite.json can be qualified");
                }

                results.Add(qualifier.Run(suite.Key, [.. suite]));
                if (!parsed.GetValue(json))
                {
                    Print(results[^1]);
                }
            }

            if (parsed.GetValue(json))
            {
                PrintJson(results);
            }

            return results.Any(result => result.Gaps.Count > 0) ? 1 : 0;
        });
        return command;
    }

    private static void PrintJson(List<QualificationResult> results) => Terminal.Json(new
    {
        faults = results.SelectMany(
            result => result.Faults, (result, fault) => new { result.Suite, fault.Name, fault.CaughtBy, fault.MeantFor }),
        neverFailed = results.SelectMany(result => result.NeverFailed),
        contracts = results.ToDictionary(result => result.Suite, result => result.Contracts),
        gaps = results.SelectMany(result => result.Gaps, (result, gap) => $"{result.Suite}: {gap}"),
    });

    private static void Print(QualificationResult result)
    {
        static string Mark(FaultResult fault, string id) =>
            fault.CaughtBy.Contains(id) ? "X" : fault.MeantFor.Contains(id) ? "!" : ".";
        string[] RowOf(FaultResult fault) => [fault.Name, .. result.Requirements.Select(id => Mark(fault, id))];

        Console.WriteLine($"{result.Suite} (X caught, ! escaped the requirement meant to catch it)");
        string[] heading = [result.Requirements[0].Split('-')[0], .. result.Requirements.Select(id => id.Split('-')[^1])];
        Terminal.Columns([heading, .. result.Faults.Select(RowOf)], indent: "  ", gap: " ");
        PrintContracts(result.Contracts);
        foreach (string gap in result.Gaps)
        {
            Terminal.Line(Verdict.Fail, "GAP", gap.ReplaceLineEndings("; "));
        }

        int faults = result.Faults.Count + result.Contracts.Caught.Count;
        string success = result.Faults.Count == 0
            ? "covers its contracts"
            : $"is qualified: all {faults} faults are caught, and all {result.Requirements.Count} requirements can fail";
        Console.WriteLine(result.Gaps.Count == 0
            ? $"{result.Suite} {success}.\n"
            : $"{result.Suite} is not qualified: {Wording.Count(result.Gaps.Count, "gap")}.\n");
    }

    private static void PrintContracts(ContractResult contracts)
    {
        string variants = contracts.SoundVariants.Count == 0 ? "none" : string.Join(", ", contracts.SoundVariants);
        Console.WriteLine($"  Cases of the contracts: {contracts.Cases}, with {Wording.Count(contracts.Holes.Count, "hole")}");
        Console.WriteLine(
            $"  Generated faults: {contracts.Caught.Count} caught, {contracts.Escaped.Count} escaped, "
            + $"{contracts.WithoutEffect.Count} changed no answer");
        Console.WriteLine($"  Sound variants: {variants}");
    }
}
