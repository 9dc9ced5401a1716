using System.Text.Json.Nodes;
using TestBench.Reports.Evidence;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Reports.Regression;
using TestBench.Tests.Support;

namespace TestBench.Tests.Reports;

/// <summary>Folders that released versions wrote. Never regenerate one: add another for a new format.</summary>
internal sealed class StoredRunTests
{
    private static readonly string Format1 = Repository.PathOf("Tests/Fixtures/format-1");

    [Test]
    public void Format_1_still_verifies_under_its_signature()
    {
        using var key = SigningKey.LoadPublic(Repository.PathOf("Tests/Fixtures/lab-public.pem"));
        Assert.That(Verification.Of(Format1, key).Findings, Is.Empty);
    }

    [Test]
    public void Format_1_still_opens_whole_and_renders()
    {
        using var scratch = new ScratchFolder();
        OutsideProgram.Run("cp", "-r", Format1, scratch.PathOf("run")).Succeeded();
        File.Delete(scratch.PathOf($"run/{Manifest.SignatureFileName}"));
        File.Delete(scratch.PathOf($"run/{Manifest.FileName}"));

        var run = RunFolder.Render(scratch.PathOf("run"));
        Assert.That(
            Wording.Tally(run.Scenarios.Select(scenario => scenario.Verdict)), Is.EqualTo("4 fail, 6 pass, 18 not-tested"));
        Assert.That(
            (run.Header.Lab["name"], run.Header.DecisionRule.Acceptance),
            Is.EqualTo(("Prüflabor Bench 2", Acceptance.GuardBand)));
        Assert.That(
            run.Scenarios.First(s => s.Verdict == Verdict.Fail).Measurements().Single().Uncertainty.Tally!.Errors,
            Is.EqualTo(67552));
        Assert.That(new RunComparison(RunFolder.Read(Format1), run).Changes, Is.Empty);
        Assert.That(Leaves(Format1).Except(Leaves(scratch.PathOf("run"))), Is.Empty, "something that was stored is lost");
    }

    // Every value in run.json with its path, but for the caveats, whose wording may change.
    private static HashSet<string> Leaves(string folder)
    {
        static IEnumerable<string> Under(JsonNode? node) => node switch
        {
            JsonObject fields => fields.Where(field => field.Key != "caveats").SelectMany(field => Under(field.Value)),
            JsonArray items and [JsonObject, ..] => items.SelectMany(Under),
            _ => [$"{node?.GetPath()} {node?.ToJsonString()}"],
        };

        return [.. Under(JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "run.json"))))];
    }
}
