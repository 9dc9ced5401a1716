using System.Text.Json.Nodes;
using System.Xml.Linq;
using Json.Schema;
using TestBench.Tests.Support;

namespace TestBench.Tests.Cli;

internal sealed class RunCommandTests
{
    [Test]
    public void A_failing_run_says_what_failed_and_every_output_agrees()
    {
        using var scratch = new ScratchFolder();
        var run = scratch.TestBench(
            "run", "psk-tcm", "--tags", "@PTC-01 or @PTC-02", "--fault", "generators-swapped", "--out", "out");
        Assert.That(run.ExitCode, Is.EqualTo(1), run.AllText);
        Assert.That(
            run.Output, Does.Contain("FAIL PTC-02").And.Contain("first differing bit").And.Contain("certifies no hardware"));

        var record = JsonNode.Parse(File.ReadAllText(scratch.PathOf("out/run.json")))!;
        var verdicts = record["scenarios"]!.AsArray().Select(scenario => (string)scenario!["verdict"]!).ToList();
        var (failed, passed) = (verdicts.Count(verdict => verdict == "fail"), verdicts.Count(verdict => verdict == "pass"));
        Assert.That(((string?)record["verdict"], failed > 0, passed > 0), Is.EqualTo(("fail", true, true)));
        Assert.That(run.Output, Does.Contain($"{failed} fail, {passed} pass"));
        Assert.That(File.ReadAllText(scratch.PathOf("out/report.html")), Does.Contain($"{failed} fail, {passed} pass"));

        var cases = XElement.Load(scratch.PathOf("out/junit.xml")).Descendants("testcase").ToList();
        Assert.That((cases.Count, cases.Elements("failure").Count()), Is.EqualTo((failed + passed, failed)));
        Assert.That(
            Directory.GetFiles(scratch.PathOf("out/allure-results"), "*-result.json")
                .Select(f => (string?)JsonNode.Parse(File.ReadAllText(f))!["status"]),
            Is.EquivalentTo(verdicts.Select(verdict => $"{verdict}ed")));

        var schema = JsonSchema.FromFile(Repository.PathOf("docs/run.schema.json"));
        Assert.That(schema.Evaluate(System.Text.Json.JsonSerializer.SerializeToElement(record)).IsValid);

        // The command that the summary offers does repeat the failure.
        string[] lines = run.Output.Split('\n');
        var again = scratch.TestBench(
            lines.First(line => line.StartsWith("  repeat: ", StringComparison.Ordinal)).Split(' ')[4..]);
        Assert.That(again.ExitCode, Is.EqualTo(1));
        Assert.That(again.Output, Does.Contain(lines.First(line => line.Contains("first differing bit"))));
    }

    [TestCase("{}", "psk-tcm", "Nothing was tested")]
    [TestCase("", "psk-tcm", "benchrig.json")]
    [TestCase("{}", "--sead", "--sead")]
    public void A_run_that_tests_nothing_exits_2(string rig, string argument, string message)
    {
        using var scratch = new ScratchFolder();
        scratch.Write("benchrig.json", rig);
        var run = scratch.TestBench("run", argument, "--tags", "@PTC-01");
        Assert.That(run.ExitCode, Is.EqualTo(2));
        Assert.That(run.AllText, Does.Contain(message).And.Not.Contain("   at "));
    }

    [Test]
    public void Call_encodes_a_file_as_the_golden_vector_has_it()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("data.bits", Convert.ToString(0xB4E19D27C6F0, 2));
        scratch.TestBench("call", "psk-tcm/encode", "--in", "data.bits", "--out", "labels.sym", "--set", "M=16").Succeeded();
        Assert.That(
            File.ReadAllLines(scratch.PathOf("labels.sym")),
            Is.EqualTo("BE022C9ABA7C91A0".Select(digit => $"{Convert.ToInt32($"{digit}", 16)}")));
    }

    [Test]
    public void List_prints_the_published_shape()
    {
        using var scratch = new ScratchFolder();
        var suite = JsonNode.Parse(scratch.TestBench("list", "psk-tcm", "--json").Succeeded().Output)!["suites"]![0]!;
        JsonNode?[] firsts =
            [suite["id"], suite["requirements"]![0]!["id"], suite["functions"]![0]!["name"], suite["faults"]![0]!["name"]];
        Assert.That(firsts.Select(node => (string?)node), Is.EqualTo(["psk-tcm", "PTC-01", "psk-tcm/encode", "eq4-as-printed"]));
    }
}
