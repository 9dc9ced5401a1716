using System.Diagnostics;
using System.Text.Json.Nodes;
using TestBench.Reports.Outputs;
using TestBench.Reports.Plots;
using TestBench.Reports.Record;
using TestBench.Tests.Support;
using static TestBench.Reports.Record.Verdict;
using static TestBench.Tests.Reports.SampleRun;

namespace TestBench.Tests.Reports.Outputs;

internal sealed class AllureResultsTests
{
    // Of Allure's layouts, only this one obeys ALLURE_NO_ANALYTICS; the others put a tracker into the page.
    private const string Configuration = """{ "historyPath": "history.jsonl", "plugins": { "allure2": {} } }""";

    [Test]
    [Category(Needs.OutsideProgram)]
    public void The_real_Allure_shows_each_row_and_remembers_the_run_before()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("allurerc.json", Configuration);
        Write(scratch.PathOf("monday"), Header(5), Rows(Pass, Pass, Pass, Pass, Pass));
        Write(scratch.PathOf("tuesday"), Header(5) with { Id = "tuesday" }, Rows(Pass, Fail, Error, Inconclusive, NotTested));
        Allure(scratch, "history", "monday/allure-results");
        Allure(scratch, "generate", "tuesday/allure-results", "--output", "report");

        var cases = Directory.GetFiles(scratch.PathOf("report/data/test-cases")).Select(Read)
            .OrderBy(c => (string?)c["name"]).ToList();
        Assert.That(cases.Select(c => (string?)c["status"]), Is.EqualTo(["passed", "failed", "broken", "broken", "skipped"]));
        Assert.That(cases.Select(c => (bool?)c["hidden"]), Has.None.True, "rows were folded into retries");
        Assert.That((string?)cases[1]["statusMessage"], Does.Contain("EVM: 7 %, limit ≤ 5 %"));
        Assert.That(cases[1]["testStage"]!.ToJsonString(), Does.Contain("output.bits").And.Contain("its EVM is at most"));
        Assert.That((string?)cases[1]["extra"]!["history"]!["items"]![0]!["status"], Is.EqualTo("passed"));
        Assert.That((string?)cases[3]["extra"]!["categories"]![0]!["name"], Is.EqualTo("Inconclusive"));
        Assert.That(File.ReadAllText(scratch.PathOf("report/widgets/environment.json")), Does.Contain("Device serial"));
        Assert.That(File.ReadAllText(scratch.PathOf("report/index.html")), Does.Not.Contain("googletagmanager"));
    }

    [TestCase(Pass, 2)]
    [TestCase(NotTested, 1)]
    public void An_interrupted_or_empty_run_has_a_broken_result(Verdict only, int planned) =>
        Assert.That(
            Results(RunOf(Header(planned), Rows(only))).Select(result => (string?)result["status"]), Has.One.EqualTo("broken"));

    [Test]
    public void Two_devices_do_not_share_a_history()
    {
        var other = Header(1) with { Device = new Dictionary<string, string> { ["name"] = "Codec", ["serial"] = "0008" } };
        var (first, second) = (Results(RunOf(Rows(Pass))).Single(), Results(RunOf(other, Rows(Pass))).Single());
        Assert.That((string?)first["historyId"], Is.Not.EqualTo((string?)second["historyId"]));
        Assert.That(first["parameters"]!.ToJsonString(), Is.Not.EqualTo(second["parameters"]!.ToJsonString()));
    }

    [Test]
    public void Hostile_text_is_escaped_where_Allure_takes_HTML()
    {
        var (header, scenario) = HostileRun();
        Assert.That(
            (string?)Results(RunOf(header, scenario)).Single()["descriptionHtml"],
            Does.Contain("&lt;script&gt;").And.Not.Contain("<script"));
    }

    private static JsonNode Read(string path) => JsonNode.Parse(File.ReadAllText(path))!;

    private static List<JsonNode> Results(RunRecord run)
    {
        using var scratch = new ScratchFolder();
        AllureResults.Write(run, new RunPlots(), scratch.Root, scratch.Root);
        return [.. Directory.GetFiles(scratch.Root, "*-result.json").Select(Read)];
    }

    private static void Allure(ScratchFolder scratch, params string[] arguments)
    {
        string allure = Repository.PathOf("Tests/node_modules/allure/cli.js");
        if (!File.Exists(allure))
        {
            // It lives in the checkout, so a new clone lacks it.
            OutsideProgram.Run("npm", "ci", "--prefix", Repository.PathOf("Tests"), "--no-audit", "--no-fund").Succeeded();
        }

        var start = new ProcessStartInfo("node", [allure, .. arguments]) { WorkingDirectory = scratch.Root };
        start.Environment["ALLURE_NO_ANALYTICS"] = "true";
        OutsideProgram.Run(start).Succeeded();
    }
}
