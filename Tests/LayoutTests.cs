using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using TechTalk.SpecFlow;
using TestBench.Cli;
using TestBench.Engine.Functions;
using TestBench.Engine.Systems;
using TestBench.StepDefinitions;
using TestBench.Tests.Support;

namespace TestBench.Tests;

/// <summary>The dependency rules of docs/architecture.md.</summary>
internal sealed class LayoutTests
{
    private const string Numerics = "MathNet.Numerics System.Numerics.Tensors NVorbis";
    private const string Foundations = "TestBench.Engine TestBench.Drivers TestBench.Reports";
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly string[] Projects =
        ["Engine", "Drivers", "Reports", "Runner", "StepDefinitions", "Farm", "Station", "Cli"];

    private static IEnumerable<Type> StepClasses =>
        typeof(ScenarioBench).Assembly.GetTypes().Where(type => type.IsDefined(typeof(BindingAttribute)));

    [TestCase("Engine", Numerics)]
    [TestCase("Drivers", $"TestBench.Engine {Numerics} System.IO.Ports Iot.Device System.Device UnitsNet SoundFlow")]
    [TestCase("Reports", "OxyPlot PdfSharp")]
    [TestCase("Runner", $"{Foundations} {Numerics} TechTalk.SpecFlow Gherkin BoDi")]
    [TestCase("StepDefinitions", $"TestBench.Runner {Foundations} {Numerics} TechTalk.SpecFlow BoDi")]
    [TestCase("Farm", $"TestBench.Runner {Foundations} NATS.")]
    [TestCase("Station", $"TestBench.Runner {Foundations} Microsoft.AspNetCore Microsoft.Extensions.")]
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
            from file in Projects.SelectMany(Sources)
            from suite in Regex.Matches(File.ReadAllText(file), $@"(?:Systems|Suites)\.({string.Join('|', suites)})\b")
            where !file.Contains($"/{suite.Groups[1]}/")
            select $"{Path.GetRelativePath(Repository.Root, file)} uses {suite}";
        Assert.That(strays, Is.Empty);
        Assert.That(suites, Has.Length.EqualTo(BuiltInSystems.Catalog.Ids.Count()));
        Assert.That(BuiltInSystems.Catalog.Systems.Select(system => system.Id), Is.EqualTo(BuiltInSystems.Catalog.Ids));
    }

    [Test]
    public void The_runner_and_the_farm_know_no_suite([Values("Runner", "Farm")] string project)
    {
        Assert.That(Sources(project).Where(file => File.ReadAllText(file).Contains("Engine.Systems")), Is.Empty);
        Assert.That(Assembly.Load($"TestBench.{project}").GetManifestResourceNames(), Is.Empty);
    }

    [Test]
    public void Nothing_calls_a_step_class()
    {
        var names = new Regex($@"\b({string.Join('|', StepClasses.Select(type => type.Name).Distinct())})\b");
        var calls =
            from file in Sources("StepDefinitions").Concat(Sources("Cli"))
            from name in names.Matches(File.ReadAllText(file))
            where name.Value != Path.GetFileNameWithoutExtension(file)
            select $"{Path.GetRelativePath(Repository.Root, file)} names {name}";
        Assert.That(calls, Is.Empty);
    }

    // What a step class remembered would be the same for every trial and every answer.
    [Test]
    public void A_step_class_keeps_no_state() => Assert.That(
        from type in StepClasses
        where type.Name != "StepEntry"
        from field in type.GetFields(Declared)
        where !field.IsLiteral && !(field.IsStatic && field.IsInitOnly) && field.FieldType.Name != "Bench"
        select $"{type.FullName}.{field.Name}",
        Is.Empty);

    [Test]
    public void A_reference_has_no_hook_for_a_fault() => Assert.That(
        from type in typeof(ReferenceModem).Assembly.GetTypes()
        where type.Namespace?.Contains(".Systems.") == true && !type.IsDefined(typeof(CompilerGeneratedAttribute))
        from property in type.GetProperties(Declared)
        where property.CanWrite && property.PropertyType.IsAssignableTo(typeof(Delegate))
        select $"{type.FullName}.{property.Name}",
        Is.Empty);

    [Test]
    public void An_alias_points_to_a_shared_phrase_that_is_none_itself()
    {
        var phrases = BuiltIn.Library.Vocabulary.Phrases;
        Assert.That(
            phrases.Select(phrase => phrase.AliasOf).OfType<string>().Distinct(),
            Is.Not.Empty.And.SubsetOf(phrases.Where(phrase => phrase is { Suite: null, AliasOf: null }).Select(each => each.Phrase)));
    }

    private static IEnumerable<string> Sources(string project) =>
        Directory.EnumerateFiles(Repository.PathOf(project), "*.cs", SearchOption.AllDirectories);
}
