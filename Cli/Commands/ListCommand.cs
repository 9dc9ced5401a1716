using System.CommandLine;
using TestBench.Cli.Output;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Runner.Specifications;

namespace TestBench.Cli.Commands;

internal static class ListCommand
{
    public static Command Create()
    {
        Argument<string[]> names = new("suites") { Description = "By default: all" };
        Option<bool> brief = new("--brief") { Description = "One line a suite" };
        Option<bool> contracts = new("--contracts") { Description = "The contract of each function, in Markdown" };
        var json = CommonOptions.Json();
        Command command = new(
            "list", CommonOptions.WithExamples("Lists suites with their requirements, functions and faults.", "list psk-tcm"))
        {
            names, brief, contracts, json,
        };
        command.SetAction(parsed =>
        {
            string[] ids = [.. (parsed.GetValue(names) ?? []).Select(id => BuiltIn.Library.Suite(id).Id)];
            var suites = new Selection(BuiltIn.Library, new RunRequest(ids)).Suites();
            if (parsed.GetValue(json))
            {
                Terminal.Json(new { suites = suites.Select(AsJson) });
                return;
            }

            if (parsed.GetValue(contracts))
            {
                var systems = suites.Select(suite => BuiltInSystems.Catalog.System(suite.Id));
                Console.Write(string.Join('\n', systems.Select(ContractTables.Of)));
                return;
            }

            if (!parsed.GetValue(brief))
            {
                suites.ToList().ForEach(Print);
            }

            Terminal.Columns(
                suites.Select(suite =>
                    new[] { suite.Id, Wording.Count(suite.Requirements.Count, "requirement"), suite.Document!, suite.Title }),
                indent: "");
            Console.WriteLine(
                $"{Wording.Count(suites.Count, "suite")}, "
                + $"{Wording.Count(suites.Sum(suite => suite.Requirements.Count), "requirement")}");
        });
        return command;
    }

    private static IEnumerable<(string Name, string Description, string[] CaughtBy)> Faults(SuiteRecord suite) =>
    [
        .. BuiltInSystems.Catalog.System(suite.Id).Faults.Select(fault => (fault.Name, fault.Description, fault.CaughtBy)),
        .. GenericFault.All.Select(fault => (fault.Name, fault.Description, Array.Empty<string>())),
    ];

    private static object AsJson(SuiteRecord suite) => new
    {
        suite.Id,
        suite.Title,
        suite.Document,
        suite.Edition,
        suite.Requirements,
        functions = BuiltInSystems.Catalog.System(suite.Id).Functions.Select(function => new
        {
            function.Name,
            function.Summary,
            function.Input,
            function.Output,
            parameters = function.Parameters.Select(
                parameter => new { parameter.Name, parameter.Accepts, @default = parameter.DefaultText }),
            contract = function.Contract is { } contract ? AsJson(function, contract) : null,
        }),
        faults = Faults(suite).Select(fault => new { fault.Name, fault.Description, meantFor = fault.CaughtBy }),
    };

    private static object AsJson(DeviceFunction function, Contract contract) => new
    {
        inputs = ContractTables.Types(function, function.InputType, function.Input),
        outputs = ContractTables.Types(function, function.OutputType, function.Output),
        required = function.Parameters.ToDictionary(
            parameter => parameter.Name, parameter => contract.Required(parameter).Select(value => value.Json)),
        copesWith = contract.Demands.Select(demand => new { demand.What, demand.Extent }),
        freedoms = contract.Freedoms.Select(freedom => freedom.Words),
        notTested = contract.Exemptions,
    };

    private static void Print(SuiteRecord suite)
    {
        Console.WriteLine($"{suite.Id}: {suite.Title} ({suite.Document})\n\n  Requirements");
        Terminal.Columns(
            suite.Requirements.Select(
                requirement => new[] { requirement.Id, Wording.Count(requirement.Scenarios, "scenario"), requirement.Title }));
        Console.WriteLine("\n  Functions");
        foreach (var function in BuiltInSystems.Catalog.System(suite.Id).Functions)
        {
            Console.WriteLine(
                $"    {function.Name}: {function.Input.Kind.Describe()} → {function.Output.Kind.Describe()}. {function.Summary}");
            Terminal.Columns(
                function.Parameters.Select(
                    p => new[] { p.Name, $"{p.Accepts} ({(p.DefaultText is null ? "required" : $"default {p.DefaultText}")})" }),
                indent: "      ");
        }

        Console.WriteLine("\n  Faults");
        Terminal.Columns(Faults(suite).Select(fault => new[] { fault.Name, fault.Description }));
        Console.WriteLine();
    }
}
