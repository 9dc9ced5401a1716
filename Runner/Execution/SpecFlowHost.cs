using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using BoDi;
using TechTalk.SpecFlow;
using TechTalk.SpecFlow.Configuration;
using TechTalk.SpecFlow.Infrastructure;
using TechTalk.SpecFlow.Plugins;
using TechTalk.SpecFlow.Tracing;
using TechTalk.SpecFlow.UnitTestProvider;

namespace TestBench.Runner.Execution;

/// <summary>
/// Drives SpecFlow's runtime with no generated code, so that any feature file runs as it is. One for each thread.
/// </summary>
internal sealed class SpecFlowHost(StepVocabulary vocabulary)
{
    private static readonly ConditionalWeakTable<StepVocabulary, Lazy<ITestRunnerManager>> Managers = [];
    private static int s_runners;

    private readonly ITestRunner _runner = ManagerFor(vocabulary).GetTestRunner(Interlocked.Increment(ref s_runners));

    /// <summary>
    /// SpecFlow reports its use to its vendor unless told not to. The bench connects only to what the rig names.
    /// </summary>
    public static void SwitchOffTelemetry() => Environment.SetEnvironmentVariable("SPECFLOW_TELEMETRY_ENABLED", "0");

    /// <summary>Has SpecFlow find the definitions, which the first scenario would otherwise wait for.</summary>
    public static void WarmUp(StepVocabulary vocabulary) => _ = new SpecFlowHost(vocabulary);

    /// <summary>Calls the definitions of the scenario's steps, and returns what stopped them, if anything did.</summary>
    public Stop? Declare(Bench bench)
    {
        var scenario = bench.Scenario;
        _runner.OnFeatureStart(new FeatureInfo(CultureInfo.InvariantCulture, "", scenario.Feature, ""));
        _runner.OnScenarioInitialize(
            new ScenarioInfo(scenario.Name, "", scenario.Suite is null ? [] : [scenario.Suite], arguments: null));
        var context = _runner.ScenarioContext;
        context.ScenarioContainer.RegisterInstanceAs(bench);
        _runner.OnScenarioStart();
        foreach (var step in scenario.Steps.TakeWhile(_ => context.ScenarioExecutionStatus == ScenarioExecutionStatus.OK))
        {
            if (vocabulary.IsLabsOwn(step) && !CatchesUp(bench))
            {
                break;
            }

            Action<string, string?, Table?, string> execute = step.Kind switch
            {
                StepKind.Given => _runner.Given,
                StepKind.When => _runner.When,
                _ => _runner.Then,
            };
            execute(step.Spoken, step.DocString, ToTable(step.Table), step.Keyword);
        }

        var stop = StopOf(context, bench);
        _runner.OnScenarioEnd();
        _runner.OnFeatureEnd();
        return stop;
    }

    /// <summary>Why the steps were not all declared; null only if they were.</summary>
    public static Stop? StopOf(ScenarioContext context, Bench bench)
    {
        var cause = context.ScenarioExecutionStatus switch
        {
            ScenarioExecutionStatus.OK => null,
            ScenarioExecutionStatus.BindingError =>
                new InputException("a step fits two definitions, or its values do not fit the one that it has"),
            var status => context.TestError ?? new InputException($"a step did not run ({status})"),
        };
        return cause is null ? null : new Stop(bench.Plan.Step, cause);
    }

    // An interruption must not leave SpecFlow in the middle of a scenario. The caller sees it again.
    private static bool CatchesUp(Bench bench)
    {
        try
        {
            return bench.CatchUp() is null;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    private static Table? ToTable(IReadOnlyList<string[]>? rows)
    {
        var table = rows is null ? null : new Table(rows[0]);
        foreach (string[] row in rows?.Skip(1) ?? [])
        {
            table!.AddRow(row);
        }

        return table;
    }

    private static ITestRunnerManager ManagerFor(StepVocabulary vocabulary) =>
        Managers.GetValue(vocabulary, key => new(() => CreateManager(key))).Value;

    private static ITestRunnerManager CreateManager(StepVocabulary vocabulary)
    {
        SwitchOffTelemetry();
        var first = vocabulary.Assemblies[0];
        var configuration = new StepAssemblies(vocabulary.Assemblies.Skip(1));
        var container = new ContainerBuilder(new Dependencies()).CreateGlobalContainer(first, configuration);
        var manager = container.Resolve<ITestRunnerManager>();
        manager.Initialize(first);
        return manager;
    }

    // Takes the place of any configuration file in whatever folder the tool runs in.
    private sealed class StepAssemblies(IEnumerable<Assembly> assemblies) : IRuntimeConfigurationProvider
    {
        public SpecFlowConfiguration LoadConfiguration(SpecFlowConfiguration specFlowConfiguration)
        {
            specFlowConfiguration.AdditionalStepAssemblies.AddRange(assemblies.Select(assembly => assembly.FullName));
            return specFlowConfiguration;
        }
    }

    private sealed class Dependencies : DefaultDependencyProvider
    {
        public override void RegisterGlobalContainerDefaults(ObjectContainer container)
        {
            base.RegisterGlobalContainerDefaults(container);
            container.RegisterTypeAs<Silent, IRuntimePluginLocator>();
            container.RegisterTypeAs<Silent, ITraceListener>();
            container.RegisterTypeAs<Silent, IUnitTestRuntimeProvider>("nunit");
            SpecFlowBindings.RegisterIn(container);
        }

        public override void RegisterTestThreadContainerDefaults(ObjectContainer testThreadContainer)
        {
            base.RegisterTestThreadContainerDefaults(testThreadContainer);
            testThreadContainer.RegisterTypeAs<Silent, ITraceListener>();
        }
    }

    // No test framework, no trace, and no plug-in picked up from whatever folder the tool runs in.
    private sealed class Silent : IUnitTestRuntimeProvider, ITraceListener, IRuntimePluginLocator
    {
        public bool DelayedFixtureTearDown => false;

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
