using TestBench.Drivers.Rigs;
using TestBench.Engine;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Cli;

internal sealed class OwnSuiteTests
{
    private static readonly string Example = Repository.PathOf("examples/own-suite");

    [Test]
    public void A_declared_function_is_tested_with_the_shared_steps_and_can_fail()
    {
        using var scratch = new ScratchFolder();
        string rig = File.ReadAllText($"{Example}/benchrig.json").Replace("\"suite.json\"", $"\"{Example}/suite.json\"");
        IEnumerable<(string, Verdict)> Run(string text) =>
            Scenarios.Run(Scenarios.Of(Example), scratch.Write("rig.json", text))
                .Select(scenario => (scenario.Suite, scenario.Verdict));

        Assert.That(Run(rig), Is.EqualTo(Enumerable.Repeat(("hdlc", Verdict.Pass), 3)));
        Assert.That(Run(rig.Replace("s/11111/111110/", "s/111111/1111110/")), Is.All.EqualTo(("hdlc", Verdict.Fail)));
    }

    [Test]
    public void A_labs_own_suite_is_qualified_against_the_device_of_its_rig()
    {
        using var scratch = new ScratchFolder();
        Assert.That(scratch.TestBench("qualify", Example).Succeeded().Output, Does.Contain("hdlc is qualified"));

        scratch.SetUpEcho();
        const string Contract = """ "contract": { "fields": { "v": { "min": 1, "max": 9 } } }, "input" """;
        scratch.Write("suite.json", EchoDevice.Suite.Replace("\"input\"", Contract, StringComparison.Ordinal));
        scratch.Write("a.feature", $"Feature: a\n@R-01\nScenario: s\n{EchoDevice.Steps}");
        var weak = scratch.TestBench("qualify", ".", "--contracts");
        Assert.That(weak.ExitCode, Is.EqualTo(1));
        Assert.That(weak.Output, Does.Contain("puts v=9 to dut/ask").And.Contain("channel=3").And.Not.Contain("v=1 "));
    }

    [TestCase("""{ "id": "psk-tcm", "functions": [] }""", "rig.json:1: there is already a suite 'psk-tcm'")]
    [TestCase(
        """{ "id": "x", "functions": [{ "name": "f", "input": "bit", "output": "bits" }] }""",
        "$.functions[0].input must be bits or")]
    [TestCase("""{ "id": "x", "functions": [{ "name": "f", "inptu": "bits" }] }""", "did you mean 'input'")]
    [TestCase("""{ "id": "../x", "functions": [] }""", "$.id must be a name")]
    public void A_wrong_declaration_is_refused_with_its_place(string suite, string expected)
    {
        using var scratch = new ScratchFolder();
        scratch.Write("suite.json", suite);
        string rig = scratch.Write("rig.json", """{ "suites": ["suite.json"] }""");
        Assert.That(() => Rig.Load(rig, BuiltInSystems.Catalog), Throws.TypeOf<InputException>().With.Message.Contains(expected));
    }
}
