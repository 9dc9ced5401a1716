using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;
using TestBench.Tests.Support;
using static TestBench.Reports.Record.Verdict;

namespace TestBench.Tests.StepDefinitions;

internal sealed class OperatorStepsTests
{
    private const string Lamp = "Then the operator confirms that \"the lamp is green\"\n";
    private const string Current = "Then the operator's reading of \"the current\" is at most 120 mA\n";
    private const string WithMeter = "Then the operator's reading of \"the current\", good to ± 2 %, is at most 120 mA\n";

    // The operator types the lines between the bars, until one is an answer.
    [TestCase(Lamp, "Pass, but dim", Pass)]
    [TestCase(Lamp, "|done|passable|fail", Fail)]
    [TestCase(Lamp, "skip", NotTested)]
    [TestCase(Lamp + Current, "skip|130 mA", Fail)]
    [TestCase(Current, "0.11 A; on the bench meter", Pass)]
    [TestCase(Current, "0.2|0.1 V|1,000 mA|pass|NaN mA|9.9E37 mA|0.2 A", Fail)]
    [TestCase(WithMeter, "117 mA", Pass)]
    [TestCase(WithMeter, "119 mA", Inconclusive)]
    [TestCase("Then the operator's reading of \"the count\" is between 3 and 5", "4 mA|6", Fail)]
    [TestCase("Then the operator's reading of \"the current\", good to ± 2 V, is at most 120 mA", "", Error)]
    [TestCase("Given the test is run 2 times\n" + Lamp, "pass|fail", Fail)]
    public void An_answer_gives_its_verdict(string steps, string typed, Verdict verdict)
    {
        using var scratch = new ScratchFolder();
        var scenario = Scenarios.Of(scratch.Write("my.feature", $"Feature: Mine\nScenario: One\n{steps}")).Single();
        Queue<string> lines = new(typed.Split('|'));
        OperatorAnswer Type(OperatorQuestion question, CancellationToken stop) =>
            question.Accept(lines.Dequeue()) ?? Type(question, stop);
        var context = new RunContext(Rig.Parse("{}", BuiltInSystems.Catalog), 1) { Operator = Type };
        using var device = new DeviceUnderTest(context.Rig);

        var record = new ScenarioRunner(BuiltIn.Library.Vocabulary).Run(context, device, scenario).Record;

        Assert.That(record.Verdict, Is.EqualTo(verdict), Wording.Reason(record));
        Assert.That(record.Measurements().All(found => found.ByOperator));
    }

    [Test]
    public void Unattended_nothing_is_tested([Values(Lamp, Current, WithMeter)] string step)
    {
        var record = Scenarios.RunSteps(step);

        Assert.That((record.Verdict, record.Measurements().Count()), Is.EqualTo((NotTested, 0)));
    }
}
