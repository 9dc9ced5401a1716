using TestBench.Reports;
using TestBench.Reports.Evidence;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Tests.Reports;
using TestBench.Tests.Support;

namespace TestBench.Tests.Cli;

internal sealed class MergeCommandTests
{
    private const string Tags = "@PTC-01 or @PTC-02 or @PTC-03";

    [Test]
    public void Shards_merge_into_the_whole_run_and_into_nothing_less()
    {
        using var scratch = new ScratchFolder();
        void Shard(string shard, string folder, string serial, string firmware = "1.4") => scratch.TestBench(
            "run", "psk-tcm", "--tags", Tags, "--shard", shard, "--out", folder, "--rig", scratch.Write($"{folder}.json", $$"""
            {
              "lab": { "name": "Bench {{serial}}" }, "device": { "name": "Codec", "serial": "{{serial}}", "firmware": "{{firmware}}" },
              "equipment": { "model": { "driver": "simulated" } }, "functions": { "*": "model" }
            }
            """)).Succeeded();
        string Refusal(params string[] folders) =>
            Assert.Throws<ReportException>(() =>
                RunMerge.Merge([.. folders.Select(scratch.PathOf)], scratch.PathOf("refused")))!.Message;

        Shard("1/2", "one", serial: "7");
        Shard("2/2", "two", serial: "8");
        Shard("2/2", "newer", serial: "8", firmware: "1.5");
        scratch.TestBench("merge", "two", "one", "--out", "whole").Succeeded();

        var whole = RunFolder.Read(scratch.PathOf("whole"));
        Assert.That(whole.Scenarios.Select(s => s.Id), Is.EqualTo(Scenarios.Of("psk-tcm", Tags).Select(s => s.Id)));
        Assert.That(
            whole.Scenarios.Take(2).Select(s => $"{s.Rig}"),
            Is.EqualTo(new[] { "Bench 7 (Codec, serial 7)", "Bench 8 (Codec, serial 8)" }));
        Assert.That((whole.Verdict, whole.Header.Filter), Is.EqualTo((Verdict.Pass, $"--tags {Tags}")));
        Assert.That(whole.Scenarios.SelectMany(s => s.Evidence), Is.Not.Empty);
        Assert.That(Verification.Of(scratch.PathOf("whole")).Findings, Is.Empty);

        Assert.That(Refusal("one"), Does.Contain("shard 2/2 is missing"));
        Assert.That(Refusal("one", "two", "two"), Does.Contain("both hold the scenario"));
        Assert.That(Refusal("one", "newer"), Does.Contain("firmware is \"1.4\""));
        File.AppendAllText(scratch.PathOf("two/junit.xml"), " ");
        Assert.That(Refusal("one", "two"), Does.Contain("does not verify"));
    }

    [Test]
    public void A_wildcard_needs_no_shell()
    {
        using var scratch = new ScratchFolder();
        SampleRun.Write(scratch.PathOf("shards/1"), SampleRun.Header(1), SampleRun.Rows(Verdict.Pass));

        var run = scratch.TestBench("merge", "shards/*", "--out", "whole");

        Assert.That(scratch.PathOf("whole/run.json"), Does.Exist, run.AllText);
        Assert.That(scratch.TestBench("merge", "shards/x*", "--out", "none").Errors, Does.Contain("x*"));
    }

    [Test]
    public void A_merged_run_says_that_a_part_was_resumed()
    {
        using var scratch = new ScratchFolder();
        var (part, header) = (scratch.PathOf("part"), SampleRun.Header(1));
        RunFolder.Create(part, header).Dispose();
        using (var resumed = RunFolder.Resume(part, header))
        {
            resumed.Append(SampleRun.Row(0, Verdict.Pass), []);
            resumed.Finish([]);
        }

        RunMerge.Merge([part], scratch.PathOf("whole"));

        Assert.That(RunFolder.Read(scratch.PathOf("whole")).Caveats, Has.Some.StartsWith("Resumed"));
    }
}
