using System.Globalization;
using BoDi;
using TechTalk.SpecFlow.Configuration;
using TechTalk.SpecFlow.Infrastructure;
using TechTalk.SpecFlow.Plugins;
using TechTalk.SpecFlow.Tracing;
using TechTalk.SpecFlow.UnitTestProvider;
using TestBench.StepDefinitions.Specifications;

namespace TestBench.StepDefinitions.Running;

/// <summary>
/// Drives SpecFlow's runtime with no generated code, so that any feature file runs as it is. One for each thread.
/// </summary>
internal sealed class SpecFlowHost
{
    private static readonly Lazy<ITestRunnerManager> Manager = new(CreateManager);
    private static int s_runners;

    private readonly ITestRunner _runner = Manager.Value.GetTestRunner(Interlocked.Increment(ref s_runners));

    /// <summary>
    /// SpecFlow reports its use to its vendor unless told not to. The bench connects only to what the rig names.
    /// </summary>
    public static void SwitchOffTelemetry() => Environment.SetEnvironmentVariable("SPECFLOW_TELEMETRY_ENABLED", "0");

    /// <summary>Runs the scenario's steps, and returns the exception that stopped them, if any.</summary>
    public Exception? Execute(Bench bench)
    {
        var scenario = bench.Scenario;
        _runner.OnFeatureStart(new FeatureInfo(CultureInfo.InvariantCulture, "", scenario.Feature, ""));
        _runner.OnScenarioInitialize(
            new ScenarioInfo(scenario.Name, "", scenario.Suite is null ? [] : [scenario.Suite], arguments: null));
        var context = _runner.ScenarioContext;
        context.ScenarioContainer.RegisterInstanceAs(bench);
        context.ScenarioContainer.RegisterInstanceAs(new ScenarioBench(bench));
        _runner.OnScenarioStart();
        foreach (var step in scenario.Steps.TakeWhile(_ => context.ScenarioExecutionStatus == ScenarioExecutionStatus.OK))
        {
            Action<string, string?, Table?, string> execute = step.Kind switch
            {
                StepKind.Given => _runner.Given,
                StepKind.When => _runner.When,
                _ => _runner.Then,
            };
            execute(step.Text, step.DocString, ToTable(step.Table), step.Keyword);
        }

        var stop = StopOf(context);
        _runner.OnScenarioEnd();
        _runner.OnFeatureEnd();
        return stop;
    }

    /// <summary>Why a scenario did not run to its end; null only if it did.</summary>
    public static Exception? StopOf(ScenarioContext context) => context.ScenarioExecutionStatus switch
    {
        ScenarioExecutionStatus.OK => null,
        ScenarioExecutionStatus.BindingError =>
            new InputException($"the next step does not fit its definition: {context.TestError?.Message}"),
        var status => context.TestError ?? new InputException($"a step did not run ({status})"),
    };

    private static Table? ToTable(IReadOnlyList<string[]>? rows)
    {
        var table = rows is null ? null : new Table(rows[0]);
        foreach (string[] row in rows?.Skip(1) ?? [])
        {
            table!.AddRow(row);
        }

        return table;
    }

    private static ITestRunnerManager CreateManager()
    {
        SwitchOffTelemetry();
        var assembly = typeof(SpecFlowHost).Assembly;
        var manager = new ContainerBuilder(new Dependencies()).CreateGlobalContainer(assembly, new Silent())
            .Resolve<ITestRunnerManager>();
        manager.Initialize(assembly);
        return manager;
    }

    private sealed class Dependencies : DefaultDependencyProvider
    {
        public override void RegisterGlobalContainerDefaults(ObjectContainer container)
        {
            base.RegisterGlobalContainerDefaults(container);
            container.RegisterTypeAs<Silent, IRuntimePluginLocator>();
            container.RegisterTypeAs<Silent, ITraceListener>();
            container.RegisterTypeAs<Silent, IUnitTestRuntimeProvider>("nunit");
        }
    }

    // No test framework, no trace, and no plug-in or configuration picked up from whatever folder the tool runs in.
    private sealed class Silent : IUnitTestRuntimeProvider, ITraceListener, IRuntimePluginLocator, IRuntimeConfigurationProvider
    {
        public bool DelayedFixtureTearDown => false;

        public SpecFlowConfiguration LoadConfiguration(SpecFlowConfiguration specFlowConfiguration)
        {
            specFlowConfiguration.AdditionalStepAssemblies.AddRange(
                StepVocabulary.Extensions.Select(assembly => assembly.FullName));
            return specFlowConfiguration;
        }

        public IReadOnlyList<string> GetAllRuntimePlugins() => [];

        public void TestPending(string message) => throw new InputException(message);

        public void TestInconclusive(string message) => throw new InputException(message);

        public void TestIgnore(string message) => throw new InputException(message);

        public void WriteTestOutput(string message)
        {
        }

        public void WriteToolOutput(string message)
        {
        }
    }
}
