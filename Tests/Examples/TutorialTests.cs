using System.Text.RegularExpressions;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Functions;
using TestBench.Engine.Systems.Nrzi;
using TestBench.Reports.Record;
using TestBench.Runner.Qualification;
using TestBench.Runner.Specifications;
using TestBench.StepDefinitions;
using TestBench.Tests.Support;

namespace TestBench.Tests.Examples;

internal sealed class TutorialTests
{
    [Test]
    public void The_suite_of_the_tutorial_is_qualified()
    {
        var tests = typeof(TutorialTests).Assembly;
        var library = new SpecificationLibrary(new BuiltInFiles(tests), new StepVocabulary(typeof(ScenarioBench).Assembly, tests));
        var rig = Rig.Simulated(new FunctionCatalog(NrziSystem.Definition));
        var qualifier = new Qualifier(new(rig, Seed: 1), library.Vocabulary, full: false);

        var result = qualifier.Run("nrzi", library.ScenariosOf(library.Suite("nrzi")));

        Assert.That(result.Gaps, Is.Empty);
        Assert.That(result.Requirements, Is.EqualTo(new[] { "NRZ-01", "NRZ-02" }));
    }

    [Test]
    public void The_tutorial_prints_the_files_of_its_example()
    {
        string files = string.Concat(Directory.GetFiles(Repository.PathOf("examples/new-suite")).Select(File.ReadAllText));
        string page = File.ReadAllText(Repository.PathOf("docs/adding-a-suite.md"));
        var listings = Regex.Matches(page, "```(?:csharp|json|gherkin)\n(.*?)```", RegexOptions.Singleline);

        Assert.That(listings, Has.Count.EqualTo(6));
        Assert.That(listings.Select(listing => listing.Groups[1].Value).Where(listing => !files.Contains(listing)), Is.Empty);
    }

    [Test]
    public void The_steps_of_the_radio_tutorial_pass_on_the_simulated_radio()
    {
        using var rig = new StockRig();
        string page = File.ReadAllText(Repository.PathOf("docs/stock-radio.md"));
        var listings = Regex.Matches(page, "```gherkin\n(.*?)```", RegexOptions.Singleline).Select(each => each.Groups[1]);

        var results = Scenarios.Run(Scenarios.Of(rig.Folder.Write("first.feature", string.Concat(listings))), rig.WriteRig());

        Assert.That(results.Select(result => result.Verdict), Has.Exactly(4).EqualTo(Verdict.Pass).And.All.EqualTo(Verdict.Pass));
    }

    [TestCase("stock-radio/more.feature")]
    [TestCase("service-checks")]
    [Category(Needs.Time)]
    public void An_example_passes_on_the_simulated_radio(string example)
    {
        using var rig = new StockRig();

        var results = Scenarios.Run(Scenarios.Of(Repository.PathOf($"examples/{example}")), rig.WriteRig());

        Assert.That(results.Where(result => result.Verdict != Verdict.Pass).Select(Wording.Reason), Is.Empty);
    }

    [Test]
    public void The_index_names_every_example() => Assert.That(
        Directory.GetDirectories(Repository.PathOf("examples")).Select(Path.GetFileName)
            .Where(name => !File.ReadAllText(Repository.PathOf("examples/README.md")).Contains($"[{name}]({name})")),
        Is.Empty);
}
