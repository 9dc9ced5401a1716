using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Simulators;
using TestBench.Engine.Contracts;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Runner.Qualification;
using TestBench.Runner.Specifications;
using TestBench.Tests.Support;

namespace TestBench.Tests.Suites;

/// <summary>What every built-in suite owes its users.</summary>
[TestFixtureSource(nameof(Ids))]
internal sealed class BuiltInSuiteTests(string id)
{
    private const long Seed = 2;

    private static IEnumerable<string> Ids => BuiltInSystems.Catalog.Systems.Select(system => system.Id);

    private SuiteDescription Suite => BuiltIn.Library.Suite(id);

    private IReadOnlyList<ScenarioSpecification> All => BuiltIn.Library.ScenariosOf(Suite);

    private QualificationResult Qualified =>
        field ??= new Qualifier(new(Rig.Simulated(BuiltInSystems.Catalog), Seed), BuiltIn.Library.Vocabulary, full: false)
            .Run(id, All);

    [Test]
    [Order(1)]
    public void It_catches_every_fault_and_every_requirement_can_fail() => Assert.That(Qualified.Gaps, Is.Empty);

    [Test]
    public void Each_function_gives_the_same_results_through_Link_as_in_process()
    {
        // The quickest scenario that calls each function. Qualification has already run them all in process.
        var direct = BuiltInSystems.Catalog.System(id).Functions
            .Select(function => Qualified.Baseline.Where(record => record.Routes.Any(route => route.Function == function.Name))
                .MinBy(record => record.DurationSeconds) ?? throw new AssertionException($"no scenario calls {function.Name}"))
            .Distinct().ToList();
        using var board = SimulatorPort.Loopback(new LinkServer(new SimulatedBoard(BuiltInSystems.Catalog)).Serve);
        using var scratch = new ScratchFolder();
        string rig = TestRigs.OneDevice($$"""{ "driver": "link", "address": "{{board.Address}}", "timeout": "120 s" }""");

        var linked = Scenarios.Run(
            direct.Select(record => All.Single(scenario => scenario.Id == record.Id)), scratch.Write("rig.json", rig),
            seed: Seed);

        // Where samples were rounded on the way, the figures may differ, but not the verdict.
        var rounded = linked.Where(record => record.ConditionsInWords().Contains("rounded")).Select(record => record.Id).ToList();
        Assert.That(linked.SelectMany(Results), Is.EqualTo(direct.SelectMany(Results)));
        Assert.That(linked.SelectMany(record => record.Routes).Select(route => route.Equipment), Is.All.EqualTo("device"));

        IEnumerable<string> Results(ScenarioRecord record) => record.Measurements()
            .Select(each => rounded.Contains(record.Id) ? each.Name : $"{each.Name} = {each.Value}")
            .Prepend($"{record.Title()}: {record.Verdict} {record.Message}");
    }

    [Test]
    public void Its_released_measurements_keep_their_names_and_units() => Assert.That(
        from scenario in Qualified.Baseline
        from measurement in scenario.Measurements()
        select $"{id}\t{measurement.Name}\t{(measurement.Unit == "" ? "(none)" : measurement.Unit)}",
        Is.SupersetOf(Released.Lines("measurements.tsv").Where(line => line.StartsWith($"{id}\t", StringComparison.Ordinal))));

    [Test]
    public void Its_scenarios_cover_its_requirements_and_no_others() => Assert.That(
        All.SelectMany(scenario => scenario.Requirements).Distinct(),
        Is.EquivalentTo(Suite.RequirementTitles.Select(requirement => requirement.Name)));

    [Test]
    public void Its_claims_name_its_own_requirements() => Assert.That(
        Suite.Claims.SelectMany(claim => claim.Requirements).Distinct(),
        Is.SubsetOf(Suite.RequirementTitles.Select(requirement => requirement.Name)));

    [Test]
    public void Every_scenario_states_its_source_and_the_basis_of_its_limits() => Assert.That(
        All.Where(scenario => scenario.Source is null || scenario.Basis is null || !scenario.Tags.Contains(id))
            .Select(s => s.Place), Is.Empty);

    [Test]
    public void Every_step_has_exactly_one_definition() => Assert.That(
        All.SelectMany(scenario => scenario.Steps).DistinctBy(step => (step.Kind, step.Text))
            .Where(step => BuiltIn.Library.Vocabulary.Matches(step).Count(phrase => phrase.Serves(id)) != 1)
            .Select(step => step.Text),
        Is.Empty);

    [Test]
    public void Only_the_scenarios_of_the_first_edition_lack_an_edition_tag()
    {
        var released = Released.Rows("scenarios.tsv").Select(row => row[1]).ToHashSet();
        bool isNewSuite = Released.Rows("scenarios.tsv").All(row => row[0] != id);
        bool IsOfFirstEdition(ScenarioSpecification scenario) => isNewSuite || released.Contains(scenario.Id);
        Assert.That(All.Where(each => (each.Edition == 1) != IsOfFirstEdition(each)).Select(each => each.Place), Is.Empty);
        Assert.That(All.Max(scenario => scenario.Edition), Is.EqualTo(Suite.Edition));
    }

    [Test]
    public void Its_page_has_the_tables_of_its_contracts()
    {
        var system = BuiltInSystems.Catalog.System(id);
        Assert.That(system.Functions.Where(function => function.Contract?.Example is null), Is.Empty);
        Assert.That(
            File.ReadAllText(Repository.PathOf($"docs/suites/{id}.md")), Does.Contain(ContractTables.Of(system)),
            "run docs/contracts.sh");
    }

    [Test]
    public void Its_page_of_the_manual_names_every_function()
    {
        string page = File.ReadAllText(Repository.PathOf($"docs/suites/{id}.md"));
        var names = BuiltInSystems.Catalog.System(id).Functions.Select(function => function.ShortName);
        Assert.That(names.Where(name => !page.Contains($"`{name}`") && !page.Contains($"`{id}/{name}`")), Is.Empty);
    }
}
