using NUnit.Framework;
using TestBench.Drivers;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Systems;
using TestBench.Engine.Text;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;
using TestBench.Runner.Specifications;
using TestBench.StepDefinitions;

namespace TestBench.Features;

/// <summary>The run behind <c>dotnet test</c>, set by TESTBENCH_RIG, TESTBENCH_SEED and TESTBENCH_OUT.</summary>
[SetUpFixture]
internal sealed class TestRun : IDisposable
{
    private static TestRun? s_current;

    private readonly Dictionary<string, ScenarioSpecification> _scenarios;
    private readonly HashSet<string> _recorded = [];
    private readonly BenchRun _run;

    public TestRun()
    {
        var catalog = BuiltInSystems.Catalog;
        var rig = Variable("TESTBENCH_RIG") is { } file ? Rig.Load(FromUsersFolder(file), catalog) : Rig.Simulated(catalog);
        var context = new RunContext(
            rig, Variable("TESTBENCH_SEED") is { } seed ? Numbers.ParseInteger(seed) : RunContext.DefaultSeed);
        var files = new BuiltInFiles(typeof(TestRun).Assembly);
        var library = new SpecificationLibrary(files, new StepVocabulary(typeof(ScenarioBench).Assembly));
        var selection = new Selection(library, new RunRequest([]));
        _scenarios = selection.Scenarios.ToDictionary(scenario => scenario.Id);
        string? folder = Variable("TESTBENCH_OUT") is { } named ? FromUsersFolder(named) : null;
        _run = BenchRun.Start(context, selection, folder, parent: FromUsersFolder("runs"));
    }

    public static TestRun Current => s_current ?? throw new InvalidOperationException("The run has not been set up.");

    [OneTimeSetUp]
    public void MakeCurrent() => s_current = this;

    public ScenarioSpecification Scenario(string feature, string name, IEnumerable<NamedValue> example) =>
        _scenarios.GetValueOrDefault(ScenarioSpecification.IdOf(feature, name, example))
        ?? throw new InvalidOperationException(
            $"'{name}' is in no suite: its folder needs a suite.json, and its feature that suite's tag.");

    public ScenarioRun Begin(ScenarioSpecification scenario) => new(_run.Context, _run.Device, scenario);

    public ScenarioRecord Append(ScenarioOutcome outcome)
    {
        _recorded.Add(outcome.Record.Id);
        return _run.Append(outcome);
    }

    [OneTimeTearDown]
    public void End()
    {
        // NUnit does not say beforehand which tests its filter selects, so the plan holds all and the rest are marked here.
        foreach (var scenario in _scenarios.Values.Where(scenario => !_recorded.Contains(scenario.Id)))
        {
            var skipped = new Stop(Stop.BeforeAnyStep, new NotTestedException("the test runner did not run it"));
            _run.Append(Begin(scenario).Complete(skipped));
        }

        var record = _run.Finish();
        TestContext.Progress.WriteLine(
            string.Join('\n', [$"{record.Headline}: {Path.Combine(_run.Folder, "report.html")}", .. record.Caveats]));
        if (record.Verdict == Verdict.NotTested || record.Problems.Count > 0)
        {
            throw new BenchException(string.Join('\n', record.Problems.DefaultIfEmpty("The rig routes nothing that these "
                + "scenarios need, so nothing was tested.")));
        }
    }

    public void Dispose() => _run.Dispose();

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    // The test host changes to its own folder, but keeps the shell's PWD, from which the user means a relative path.
    private static string FromUsersFolder(string path) => Path.GetFullPath(path, Variable("PWD") ?? Environment.CurrentDirectory);
}
