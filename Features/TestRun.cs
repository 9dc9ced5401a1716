using NUnit.Framework;
using TestBench.Drivers;
using TestBench.Engine.Systems;
using TestBench.Engine.Text;
using TestBench.Reports.Record;
using TestBench.StepDefinitions.Running;
using TestBench.StepDefinitions.Specifications;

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
            rig, Variable("TESTBENCH_SEED") is { } seed ? Numbers.ParseWhole(seed) : RunContext.DefaultSeed);
        var selection = new Selection(new RunRequest([]));
        _scenarios = selection.Scenarios.ToDictionary(scenario => scenario.Id);
        _run = BenchRun.Start(context, selection, Variable("TESTBENCH_OUT") is { } folder
            ? FromUsersFolder(folder)
            : null, FromUsersFolder("runs"));
    }

    public static TestRun Current => s_current ?? throw new InvalidOperationException("The run has not been set up.");

    [OneTimeSetUp]
    public void Begin() => s_current = this;

    public ScenarioSpecification Scenario(string feature, string name, IEnumerable<NamedValue> example) =>
        _scenarios.GetValueOrDefault(ScenarioSpecification.IdOf(feature, name, example))
        ?? throw new InvalidOperationException(
            $"'{name}' is in no suite: its folder needs a suite.json, and its feature that suite's tag.");

    public Bench NewBench(ScenarioSpecification scenario) => new(_run.Context, _run.Device, scenario);

    public Exception? Prepare(ScenarioSpecification scenario) => ScenarioRunner.Prepare(_run.Device, scenario);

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
            _run.Append(NewBench(scenario).Finish(new NotTestedException("the test runner did not run it")));
        }

        var record = _run.Finish();
        TestContext.Progress.WriteLine(
            string.Join('\n', [$"{record.Verdict.Word()}: {Path.Combine(_run.Folder, "report.html")}", .. record.Caveats]));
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
