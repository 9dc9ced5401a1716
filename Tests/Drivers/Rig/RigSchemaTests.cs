using System.Text.Json;
using System.Text.RegularExpressions;
using Json.Schema;
using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Systems;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Rigs;

internal sealed class RigSchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(RigSchema.Text());
    private static readonly JsonDocumentOptions Relaxed =
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    private static IEnumerable<string> Pages =>
        Directory.GetFiles(Repository.PathOf("docs/equipment")).Append(Repository.PathOf("docs/rig.md")).Select(File.ReadAllText);

    [Test]
    public void The_published_schema_is_the_one_that_the_loader_follows() => Assert.That(
        File.ReadAllText(Repository.PathOf($"docs/{RigSchema.FileName}")),
        Is.EqualTo(RigSchema.Text()),
        "run 'testbench init' in an empty folder, and copy the schema that it writes to docs/");

    [Test]
    public void Every_rig_in_the_examples_the_manual_and_the_templates_loads_and_fits_the_schema()
    {
        using var scratch = new ScratchFolder();
        foreach (string driver in RigTemplate.Drivers)
        {
            RigTemplate.Write(scratch.PathOf($"{driver}/benchrig.json"), driver);
        }

        foreach (var suite in BuiltIn.Library.Suites)
        {
            foreach (string name in suite.StartingRigs)
            {
                RigTemplate.WriteText(scratch.PathOf($"{suite.Id}-{name}/benchrig.json"), suite.StartingRig(name));
            }
        }

        var files = new[] { scratch.Root, Repository.PathOf("examples") }
            .SelectMany(folder => Directory.GetFiles(folder, "benchrig.json", SearchOption.AllDirectories));
        var printed = Pages.SelectMany(page => Regex.Matches(page, "```jsonc\n(.*?)```", RegexOptions.Singleline))
            .Select((block, n) => scratch.Write($"manual-{n}.json", block.Groups[1].Value)).ToList();

        Assert.That(printed, Is.Not.Empty);
        foreach (string rig in files.Concat(printed))
        {
            Assert.That(Fits(File.ReadAllText(rig)), rig);

            // A rig that names an assembly loads only once its project is built.
            if (Directory.GetFiles(Path.GetDirectoryName(rig)!, "*.csproj").Length == 0)
            {
                bool hasOnlyAnOperator = Path.GetDirectoryName(rig) == Repository.PathOf("examples/operator");
                Assert.That(Rig.Load(rig, BuiltInSystems.Catalog).Equipment, hasOnlyAnOperator ? Is.Empty : Is.Not.Empty, rig);
            }
        }
    }

    [TestCase("""{ "equipmnet": {} }""")]
    [TestCase("""{ "equipment": { "a": { "driver": "lnik" } } }""")]
    [TestCase("""{ "equipment": { "a": { "driver": "link", "buad": 9600 } } }""")]
    [TestCase("""{ "equipment": { "a": { "driver": "scpi-generator", "address": "127.0.0.1" } } }""")]
    [TestCase("""{ "functions": { "*": { "in": "a" } } }""")]
    public void An_editor_marks_a_mistake(string rig) => Assert.That(Fits(rig), Is.False);

    [Test]
    public void The_manual_names_every_driver_and_key()
    {
        string manual = string.Concat(Pages);

        Assert.That(
            DriverTable.All.SelectMany(driver => driver.Settings.Select(setting => setting.Key).Append(driver.Name)).Distinct()
                .Where(name => !manual.Contains($"`{name}`")),
            Is.Empty);
    }

    private static bool Fits(string rig) => Schema.Evaluate(JsonDocument.Parse(rig, Relaxed).RootElement).IsValid;
}
