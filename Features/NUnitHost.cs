using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using NUnit.Framework;
using NUnit.Framework.Interfaces;
using NUnit.Framework.Internal;
using TechTalk.SpecFlow;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;

namespace TestBench.Features;

/// <summary>Runs each generated test as a scenario of one <see cref="TestRun"/>, and gives NUnit the bench's verdict.</summary>
[Binding]
internal sealed class NUnitHost(FeatureContext feature, ScenarioContext context)
{
    private ScenarioRun? _scenario;

    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "SpecFlow reads the variable before any hook runs.")]
    public static void SwitchOffTelemetry() => SpecFlowHost.SwitchOffTelemetry();

    [BeforeScenario]
    public void Begin()
    {
        var run = TestRun.Current;
        var example = context.ScenarioInfo.Arguments.Cast<DictionaryEntry>()
            .Select(cell => new NamedValue($"{cell.Key}", $"{cell.Value}"));
        var scenario = run.Scenario(feature.FeatureInfo.Title, context.ScenarioInfo.Title, example);
        _scenario = run.Begin(scenario);
        context.ScenarioContainer.RegisterInstanceAs(_scenario.Bench);
    }

    [AfterScenario]
    public void End()
    {
        if (_scenario is null)
        {
            return;
        }

        // NUnit's own "inconclusive" exits with 0, so here everything but a pass or an untested scenario is a failure.
        var record = TestRun.Current.Append(_scenario.Complete(SpecFlowHost.StopOf(context, _scenario.Bench)));
        var state = record.Verdict switch
        {
            Verdict.Pass => ResultState.Success,
            Verdict.NotTested => ResultState.Ignored,
            Verdict.Error => ResultState.Error,
            _ => ResultState.Failure,
        };
        string message = record.Verdict == Verdict.Pass
            ? ""
            : $"{record.Verdict.Word()}: {Wording.Reason(record)}\nRepeat: {record.Repeat}";
        TestExecutionContext.CurrentContext.CurrentResult.SetResult(state, message, stackTrace: null);
        foreach (var measurement in record.Measurements())
        {
            TestContext.Out.WriteLine(Wording.Describe(measurement));
        }
    }
}
