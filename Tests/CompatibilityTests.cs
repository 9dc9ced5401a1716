using System.Text.Json.Nodes;
using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Functions;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Runner.Specifications;
using TestBench.Tests.Support;

namespace TestBench.Tests;

/// <summary>
/// What users have written against a release keeps working. BuiltInSuiteTests holds the names and units of measurements, and
/// PublicAPI.Shipped.txt in each package the public types.
/// </summary>
internal sealed class CompatibilityTests
{
    private static FunctionCatalog Catalog => BuiltInSystems.Catalog;

    [Test]
    public void Every_released_phrase_is_understood_in_each_of_its_forms()
    {
        bool IsUnderstood(string[] row)
        {
            var step = new StepSpecification(Enum.Parse<StepKind>(row[1]), row[1], row[2], Line: 1);
            return BuiltIn.Library.Vocabulary.Matches(step).Any(phrase => phrase.Serves(row[0]));
        }

        Assert.That(Released.Rows("steps.tsv").Count(), Is.GreaterThan(700));
        Assert.That(Released.Rows("steps.tsv").Where(row => !IsUnderstood(row)), Is.Empty);
    }

    [Test]
    public void Every_released_flag_is_taken() => Assert.That(
        from command in Program.Commands().Subcommands
        from option in command.Options
        select $"{command.Name}\t{option.Name}",
        Is.SupersetOf(Released.Lines("flags.tsv")));

    [Test]
    public void Every_released_function_has_its_streams()
    {
        static string Spell(StreamType type) => $"{type.Kind} {type.SampleRateHz:0}".TrimEnd().ToLowerInvariant();
        Assert.That(
            Catalog.Functions.Select(function => $"{function.Name}\t{Spell(function.Input)}\t{Spell(function.Output)}"),
            Is.SupersetOf(Released.Lines("functions.tsv")));
    }

    [Test]
    public void Every_released_parameter_has_its_values_and_its_default() => Assert.That(
        from function in Catalog.Functions
        from parameter in function.Parameters
        select $"{function.Name}\t{parameter.Name}\t{parameter.Accepts}\t{parameter.DefaultText ?? "(required)"}",
        Is.SupersetOf(Released.Lines("parameters.tsv")));

    [Test]
    public void Every_released_fault_can_be_injected() =>
        Assert.That(() => Released.Rows("faults.tsv").ToList().ForEach(row => Catalog.CheckFault(row[1])), Throws.Nothing);

    // The identity seeds the stimulus, and joins a scenario's results from run to run.
    [Test]
    public void Every_released_scenario_keeps_its_identity() => Assert.That(
        Released.Lines("scenarios.tsv")
            .Except(new Selection(BuiltIn.Library, new RunRequest([])).Scenarios.Select(each => $"{each.Suite}\t{each.Id}")),
        Is.Empty);

    [Test]
    public void Every_released_key_and_choice_of_a_rig_file_is_known()
    {
        string[] released =
            [.. Released.Files(RigSchema.FileName).SelectMany(file => NamesIn(JsonNode.Parse(File.ReadAllText(file)), ""))];

        Assert.That(released, Does.Contain("/equipment/link/baud").And.Contain("/certificate/decisionRule=simple"));
        Assert.That(released.Except(NamesIn(JsonNode.Parse(RigSchema.Text()), "")), Is.Empty);
    }

    private static IEnumerable<string> NamesIn(JsonNode? schema, string place)
    {
        if (schema is JsonArray alternatives)
        {
            return alternatives.SelectMany(alternative => NamesIn(alternative, place));
        }

        if (schema is not JsonObject keywords)
        {
            return [];
        }

        var driver = keywords["if"]?["properties"]?["driver"]?["const"];
        string within = driver is null ? place : $"{place}/{driver}";
        return keywords.SelectMany(keyword => keyword.Key switch
        {
            "properties" or "definitions" => keyword.Value!.AsObject()
                .SelectMany(key => NamesIn(key.Value, $"{within}/{key.Key}").Append($"{within}/{key.Key}")),
            "enum" => keyword.Value!.AsArray().Select(choice => $"{within}={choice}"),
            _ => NamesIn(keyword.Value, within),
        });
    }
}
