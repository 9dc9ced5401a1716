using TestBench.Reports;
using TestBench.Reports.Evidence;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Tests.Support;
using static TestBench.Reports.Record.Verdict;
using static TestBench.Tests.Reports.SampleRun;

namespace TestBench.Tests.Reports.Folder;

internal sealed class RunFolderTests
{
    private static readonly (string Named, RunHeader Now)[] Changes =
    [
        ("the device's serial was \"0007\"",
            Header(2) with { Device = new Dictionary<string, string> { ["name"] = "Codec", ["serial"] = "8" } }),
        ("the identity of board", Header(2) with { Equipment = [new("board", "link", false, "codec 1.5")] }),
        ("accuracy.feature has changed",
            Header(2) with { Inputs = [InputFile.Of("accuracy.feature", InputKind.Feature, InputOrigin.Edited, "")] }),
        ("the seed", Header(2) with { Seed = 8 }),
        ("other scenarios", Header(3)),
    ];

    [Test]
    public void A_folder_with_anything_in_it_is_never_overwritten()
    {
        using var scratch = new ScratchFolder();
        string precious = scratch.Write("run/notes.txt", "keep");
        Assert.That(
            () => RunFolder.Create(scratch.PathOf("run"), Header(1)),
            Throws.TypeOf<ReportException>().With.Message.Contains("never"));
        Assert.That(Directory.GetFileSystemEntries(scratch.PathOf("run")), Is.EqualTo([precious]));
    }

    [Test]
    public void A_report_that_is_open_elsewhere_leaves_the_folder_sealed()
    {
        using var scratch = new ScratchFolder();
        Write(scratch.Root, Header(1), Rows(Pass));

        using (File.OpenRead(scratch.PathOf("measurements.csv")))
        {
            Assert.That(
                () => RunFolder.Render(scratch.Root),
                Throws.TypeOf<ReportException>().With.Message.Contains("measurements.csv; close the program"));
        }

        Assert.That(Verification.Of(scratch.Root).Findings, Is.Empty);
    }

    [Test]
    public void Scenarios_appended_from_many_threads_are_all_kept()
    {
        using var scratch = new ScratchFolder();
        using var folder = RunFolder.Create(scratch.Root, Header(40));
        Parallel.For(0, 40, row => folder.Append(Row(row, Pass), [CaptureOf("out.bits", 8)]));
        Assert.That(RunFolder.Read(scratch.Root).Scenarios.Select(s => s.Id), Is.EqualTo(Header(40).PlannedScenarios));
    }

    [Test]
    public void A_journal_cut_at_any_byte_never_reads_as_a_pass()
    {
        using var scratch = new ScratchFolder();
        Write(scratch.PathOf("whole"), Header(2), Rows(Pass, Pass));
        byte[] journal = File.ReadAllBytes(scratch.PathOf("whole/journal.jsonl"));
        int[] lineEnds = [.. journal.Index().Where(b => b.Item == '\n').Select(b => b.Index + 1)];
        foreach (int length in lineEnds.SelectMany(end => new[] { end - 1, end, end + 9 })
            .Where(cut => cut >= lineEnds[0] && cut < journal.Length))
        {
            scratch.Write("cut/journal.jsonl", journal[..length]);
            var run = RunFolder.Read(scratch.PathOf("cut"));
            Assert.That((run.Verdict, run.Scenarios.Count), Is.EqualTo((Error, lineEnds.Count(end => end <= length) - 1)));
        }
    }

    [Test]
    public void A_killed_run_renders_and_then_resumes_without_loss_or_repeat()
    {
        using var scratch = new ScratchFolder();
        Kill(scratch.Root);
        File.AppendAllText(scratch.PathOf("journal.jsonl"), """{"scenario":{"id":"ro""");
        string orphan = scratch.Write("evidence/demo/REQ-01/row1/half.bits", "01");
        Assert.That(RunFolder.Render(scratch.Root).Caveats, Has.Some.StartsWith("Interrupted: 1 of 2"));

        using var folder = RunFolder.Resume(scratch.Root, Header(2) with { Id = "another" });
        Assert.That(folder.Earlier.Select(s => s.Id), Is.EqualTo(["row0"]));
        folder.Append(Row(1, Pass), []);
        var run = folder.Finish([]);

        Assert.That((run.Verdict, run.Header.Id, run.Scenarios.Count), Is.EqualTo((Pass, Header(2).Id, 2)));
        Assert.That(run.Caveats.Single(), Does.StartWith("Resumed"));
        Assert.That(orphan, Does.Not.Exist);
        Assert.That(Verification.Of(scratch.Root).Findings, Is.Empty);
    }

    [Test]
    public void Resuming_names_what_changed_and_touches_nothing()
    {
        using var scratch = new ScratchFolder();
        Kill(scratch.Root);
        var before = Manifest.HashFiles(scratch.Root);
        foreach (var (named, now) in Changes)
        {
            Assert.That(() => RunFolder.Resume(scratch.Root, now), Throws.TypeOf<ReportException>().With.Message.Contains(named));
        }

        Assert.That(Manifest.HashFiles(scratch.Root), Is.EqualTo(before));
    }

    [Test]
    public void Resuming_cannot_clear_the_problem_of_a_finished_run()
    {
        using var scratch = new ScratchFolder();
        using (var first = RunFolder.Create(scratch.Root, Header(1)))
        {
            first.Append(Row(0, Pass), []);
            first.Finish(["RF could not be switched off"]);
        }

        using var second = RunFolder.Resume(scratch.Root, Header(1));
        Assert.That(second.Finish([]).Verdict, Is.EqualTo(Error));
    }

    [Test]
    public void A_run_that_is_still_going_cannot_be_resumed()
    {
        using var scratch = new ScratchFolder();
        using var live = RunFolder.Create(scratch.Root, Header(2));
        Assert.That(
            () => RunFolder.Resume(scratch.Root, Header(2)), Throws.TypeOf<ReportException>().With.Message.Contains("in use"));
    }

    [Test]
    public void Passing_scenarios_leave_the_evidence_budget_to_a_late_failure()
    {
        using var scratch = new ScratchFolder();
        using var folder = RunFolder.Create(scratch.Root, Header(32) with { EvidenceBudgetBytes = 64_000 });
        Capture[] captures = [CaptureOf("signal.cf32", 3000), CaptureOf("../../bits", 400)];
        var recorded = Enumerable.Range(0, 32).Select(row => folder.Append(Row(row, row < 31 ? Pass : Fail), captures)).ToList();

        Assert.That(recorded[0].OmittedEvidence, Is.EqualTo(["signal.cf32"]));
        Assert.That(recorded[^1].Evidence.Select(file => Path.GetDirectoryName(file.Path)), Has.Exactly(2).EndsWith("row31"));
        Assert.That(
            recorded.SelectMany(s => s.Evidence).Sum(file => new FileInfo(scratch.PathOf(file.Path)).Length), Is.EqualTo(15_800));
    }

    [TestCase("{\"format\":2,\"header\":7}\n", "journal.jsonl:1: this run has format 2")]
    [TestCase("{\"format\":1,\"header\":{}}\n", "journal.jsonl:1: the journal is damaged")]
    [TestCase("", "has no header")]
    public void An_unreadable_journal_is_named_with_its_line(string journal, string message)
    {
        using var scratch = new ScratchFolder();
        scratch.Write("journal.jsonl", journal);
        Assert.That(() => RunFolder.Render(scratch.Root), Throws.TypeOf<ReportException>().With.Message.Contains(message));
    }

    private static void Kill(string path)
    {
        using var folder = RunFolder.Create(path, Header(2));
        folder.Append(Row(0, Pass), [CaptureOf("out.bits", 8)]);
    }
}
