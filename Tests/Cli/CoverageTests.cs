using System.Text.Json;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Cli;

/// <summary>A run says how much of which specification it has tested, and on what.</summary>
internal sealed class CoverageTests
{
    private const string Decodes = """
        Given 2000 random data bits encoded for 8-PSK
        When the device decodes the signal
        Then it makes no bit error
        """;

    [Test]
    public void Only_a_whole_run_certifies_however_it_is_selected()
    {
        using var scratch = new ScratchFolder();
        scratch.SetUpEcho();
        scratch.Write("a.feature", $"Feature: a\n@R-01\nScenario: s\n{EchoDevice.Steps}");

        var lacking = scratch.TestBench("run", ".", "--out", "first").Succeeded();
        Assert.That(lacking.Output, Does.Contain("R-02: there is no scenario").And.Contain("PASS IN PART: 1 of 2 requirements"));
        Assert.That(File.ReadAllText(scratch.PathOf("first/junit.xml")), Does.Contain("no scenario tests this requirement"));

        scratch.Write("more/b.feature", $"Feature: b\n@R-01 @R-02\nScenario: s\n{EchoDevice.Steps}");
        var oneFile = scratch.TestBench("run", "a.feature", "--certify");
        Assert.That(oneFile.ExitCode, Is.EqualTo(3));
        Assert.That(oneFile.Output, Does.Contain("1 of 2 requirements, 0 in full").And.Contain("1 tested in part, 1 not-tested"));

        var whole = scratch.TestBench("run", ".", "--certify").Succeeded();
        Assert.That(whole.Output, Does.Contain("Verdict:      pass (exit code 0)"));
    }

    [Test]
    public void A_misspelt_file_name_or_key_does_not_drop_tests_in_silence()
    {
        using var scratch = new ScratchFolder();
        scratch.SetUpEcho();
        scratch.Write("a.feature", $"Feature: a\n@R-01\nScenario: s\n{EchoDevice.Steps}");
        scratch.Write("b.feature.txt", $"Feature: b\n@R-02\nScenario: s\n{EchoDevice.Steps}");
        string withOwnKey = EchoDevice.Suite.Replace("\"title\": \"Radio\"", "\"author\": \"lab\"", StringComparison.Ordinal);
        scratch.Write("suite.json", withOwnKey);
        Assert.That(scratch.TestBench("run", ".").Succeeded().Output, Does.Contain("b.feature.txt is not run"));

        scratch.Write("suite.json", EchoDevice.Suite.Replace("requirements", "requirments", StringComparison.Ordinal));
        Assert.That(scratch.TestBench("run", ".").Errors, Does.Contain("did you mean 'requirements'?"));
    }

    [Test]
    public void A_feature_that_borrows_a_suites_steps_is_not_reported_against_its_document()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("a.feature", $"@psk-tcm\nFeature: Acceptance\nSource: specification 4711\n@ACC-01\nScenario: s\n{Decodes}");

        scratch.TestBench("run", "a.feature", "--out", "out").Succeeded();

        var suite = RunFolder.Read(scratch.PathOf("out")).Header.Suites.Single();
        Assert.That((suite.Title, suite.Document, suite.Requirements.Count), Is.EqualTo(("Acceptance", "specification 4711", 1)));
    }

    [Test]
    public void A_scenario_that_borrows_a_requirement_covers_it_only_in_part()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("a.feature", $"@psk-tcm\nFeature: f\n@PTC-01\nScenario: s\n{Decodes}\n@PTC-01\nScenario: t\n{Decodes}");
        Assert.That(scratch.TestBench("run", "a.feature").Output, Does.Contain("PASS IN PART: 1 of 14 requirements, 0 in full"));
    }

    [TestCase("proj/benchrig.json", "proj", "on the rig proj/benchrig.json")]
    [TestCase("proj/benchrig.json", "proj/a.feature", "on the rig proj/benchrig.json")]
    [TestCase("BenchRig.JSON", "proj", "on the rig BenchRig.JSON")]
    [TestCase("benchrig.json.txt", "proj", "which rig is meant? Name it: --rig benchrig.json.txt")]
    public void A_rig_that_the_user_may_mean_is_never_passed_over(string rig, string target, string expected)
    {
        using var scratch = new ScratchFolder();
        scratch.Write(rig, TestRigs.OneDevice("""{ "driver": "process", "command": ["false"] }"""));
        scratch.Write("proj/a.feature", $"Feature: f\nScenario: s\n{Decodes}");

        var run = scratch.TestBench("run", target);

        Assert.That(run.ExitCode, Is.EqualTo(2));
        Assert.That(run.AllText, Does.Contain(expected));
    }

    [Test]
    public void Our_own_reference_is_marked_as_simulated_also_behind_a_script()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("modem.sh", $"exec {string.Join(' ', TestBenchCli.Command)} call psk-tcm/decode --in $1 --out $2");
        string command = JsonSerializer.Serialize(new[] { "sh", "modem.sh", "{in}", "{out}" });
        scratch.Write("benchrig.json", TestRigs.OneDevice($$"""{ "driver": "process", "command": {{command}} }"""));
        scratch.Write("a.feature", $"Feature: f\nScenario: s\n{Decodes}");

        var run = scratch.TestBench("run", "a.feature", "--certify");

        Assert.That(run.ExitCode, Is.EqualTo(3), run.AllText);
        Assert.That(run.Output, Does.Contain("this run certifies no hardware"));
    }

    [TestCase("a.feature", "exactly 1", "at most 9", "'the answer's \"v\" is exactly 1' → 'the answer's \"v\" is at most 9'")]
    [TestCase("a.feature", "Feature: f", "Feature: f\nBasis: ours", "a.feature")]
    [TestCase("in.json", "}", ", \"w\": 2}", "golden vector in.json")]
    public void Two_runs_with_an_edit_between_them_are_not_comparable(string file, string before, string after, string shown)
    {
        using var scratch = new ScratchFolder();
        scratch.SetUpEcho();
        scratch.Write("in.json", """{"v": 1}""");
        const string Manifest = """{ "format": 1, "vectors": { "in.json": { "origin": "printed", "source": "Table 1" } } }""";
        scratch.Write("golden.json", Manifest);
        string steps = EchoDevice.Steps.Replace("""the message {"v": 1}""", "the golden vector \"in.json\" as input");
        scratch.Write("a.feature", $"Feature: f\nScenario: s\n{steps}");
        scratch.TestBench("run", "a.feature", "--out", "monday").Succeeded();
        scratch.Write(file, File.ReadAllText(scratch.PathOf(file)).Replace(before, after));
        scratch.TestBench("run", "a.feature", "--out", "tuesday").Succeeded();

        var comparison = scratch.TestBench("compare", "monday", "tuesday");

        Assert.That(comparison.ExitCode, Is.EqualTo(Verdict.Inconclusive.ExitCode()));
        Assert.That(comparison.Output, Does.Contain(shown).And.Not.Contain("No regression"));
    }

    [Test]
    public void In_a_pipe_what_was_not_tested_is_summed_up()
    {
        using var scratch = new ScratchFolder();
        const string Rig = """{ "equipment": { "s": { "driver": "simulated" } }, "functions": { "psk-tcm/map": "s" } }""";
        scratch.Write("benchrig.json", Rig);
        Assert.That(scratch.TestBench("run", "psk-tcm").Succeeded().Output.Split('\n'), Has.Length.LessThan(25));
    }

    [Test]
    public void A_message_wraps_at_words() => Assert.That(
        TestBench.Cli.Output.Terminal.Wrapped("  the rig binds no equipment to /a/very/long/path/that/stays/whole at all", 24),
        Is.EqualTo("  the rig binds no\n    equipment to\n    /a/very/long/path/that/stays/whole\n    at all"));
}
