using System.Reflection;
using System.Text.RegularExpressions;
using TestBench.Engine.Systems;
using TestBench.Tests.Support;

namespace TestBench.Tests;

/// <summary>The dependency rules of docs/architecture.md.</summary>
internal sealed class LayoutTests
{
    private const string Numerics = "MathNet.Numerics System.Numerics.Tensors";

    [TestCase("Engine", Numerics)]
    [TestCase("Drivers", $"TestBench.Engine {Numerics} System.IO.Ports Iot.Device System.Device UnitsNet")]
    [TestCase("Reports", "OxyPlot PdfSharp")]
    [TestCase(
        "StepDefinitions", $"TestBench.Engine TestBench.Drivers TestBench.Reports {Numerics} TechTalk.SpecFlow Gherkin BoDi")]
    [TestCase("Farm", "TestBench.StepDefinitions TestBench.Engine TestBench.Drivers TestBench.Reports NATS.")]
    [TestCase("Cli", $"TestBench. {Numerics} System.CommandLine Spectre.Console")]
    public void A_project_uses_only_what_it_may(string project, string allowed)
    {
        string runtime = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        var used = Assembly.Load($"TestBench.{project}").GetReferencedAssemblies().Select(reference => reference.Name!)
            .Where(name => !File.Exists(Path.Combine(runtime, $"{name}.dll")));
        Assert.That(
            used.Where(name => !allowed.Split(' ').Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal))), Is.Empty);
    }

    [Test]
    public void Only_a_suites_own_folders_name_it()
    {
        string[] suites =
            [.. Directory.GetDirectories(Repository.PathOf("Engine/Systems")).Select(Path.GetFileName).OfType<string>()];
        var strays =
            from project in new[] { "Engine", "Drivers", "Reports", "StepDefinitions", "Farm", "Cli" }
            from file in Directory.EnumerateFiles(Repository.PathOf(project), "*.cs", SearchOption.AllDirectories)
            from suite in Regex.Matches(File.ReadAllText(file), $@"(?:Systems|StepDefinitions)\.({string.Join('|', suites)})\b")
            where !file.Contains($"/{suite.Groups[1]}/")
            select $"{Path.GetRelativePath(Repository.Root, file)} uses {suite}";
        Assert.That(strays, Is.Empty);
        Assert.That(suites, Has.Length.EqualTo(BuiltInSystems.Catalog.Systems.Count));
    }
}
