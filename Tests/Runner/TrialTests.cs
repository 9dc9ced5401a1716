using TechTalk.SpecFlow;
using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;
using TestBench.Runner.Specifications;
using TestBench.StepDefinitions;
using TestBench.Tests.Support;

namespace TestBench.Tests.Runner;

/// <summary>Each judgement sees every trial, and the answer that it follows.</summary>
internal sealed class TrialTests
{
    [Test]
    public void A_second_answer_is_not_judged_as_the_first()
    {
        const string judged = "Then over symbols 40 to 90 the peak deviation is 288 ± 3 kHz";
        var result = Scenarios.RunSteps(
            $"""
            Given a frame of the format "gfsk 96, dqpsk 320" whose first interval repeats 1 after the sync word
            When the device transmits it with h=0.5
            {judged}
            When the device transmits it with h=0.35
            {judged}
            """,
            suite: "dect-multimod");

        Assert.That(result.Measurements().Select(deviation => deviation.Value), Is.EqualTo(new[] { 288, 201.6 }).Within(1));
    }

    [Test]
    public void A_device_that_goes_wrong_in_one_late_trial_fails()
    {
        using var scratch = new ScratchFolder();
        string script = scratch.Write("device.sh", """
            cat > /dev/null; echo >> "$0.calls"
            [ $(wc -l < "$0.calls") = 7 ] && echo '{"growth": [9, 9], "steps": []}' || echo '{"growth": [0.1, 0.1], "steps": []}'
            """);
        var result = Scenarios.RunSteps(
            """
            Given the test is run 8 times
            And 512 symbols of random data encoded for 8-PSK
            When the device synchronises to the signal
            Then the mean growth of the best path metric is at most 1
            """,
            TestRigs.OneDevice($$"""{ "driver": "process", "command": ["sh", "{{script}}"] }"""));

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Fail));
        Assert.That(result.Measurements().Single().Detail, Is.EqualTo("worst of 8 trials, number 7"));
    }

    [Test]
    public void A_labs_step_that_works_its_own_equipment_comes_between_the_calls_as_it_is_written()
    {
        using var scratch = new ScratchFolder();
        string log = scratch.PathOf("log");
        string feature = scratch.Write("my.feature", $"""
            Feature: Mine
            Scenario: One
            Given the test is run 2 times
            And the lab writes "near" to "{log}"
            {EchoDevice.Steps}
            Given the lab writes "far" to "{log}"
            {EchoDevice.Steps}
            """);
        var rig = Rig.Load(scratch.SetUpEcho($"\"tee\", \"-a\", \"{log}\""), BuiltInSystems.Catalog);
        var vocabulary = new StepVocabulary(typeof(ScenarioBench).Assembly, typeof(LabSteps).Assembly);
        var scenario = new SpecificationLibrary(BuiltIn.Library.BuiltIn, vocabulary).ScenariosIn(new(feature)).Single();
        using var device = new DeviceUnderTest(rig);

        var result = new ScenarioRunner(vocabulary).Run(new RunContext(rig, Seed: 1), device, scenario).Record;

        const string call = """{"v":1}""";
        Assert.That(result.Verdict, Is.EqualTo(Verdict.Pass), result.Message);
        Assert.That(File.ReadAllLines(log), Is.EqualTo(new[] { "near", call, call, "far", call, call }));
    }

    [Binding]
    internal sealed class LabSteps
    {
        [Given("the lab writes \"(.*)\" to \"(.*)\"")]
        public static void Write(string text, string path) => File.AppendAllLines(path, [text]);
    }
}
