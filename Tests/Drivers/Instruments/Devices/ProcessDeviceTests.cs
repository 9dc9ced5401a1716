using System.Text.Json;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Devices;

internal sealed class ProcessDeviceTests
{
    private const string Encode = """
        Given the data bits 0110
        When the device runs psk-tcm/encode
        Then the output is the symbols 3, 5
        """;

    // The requirements reach bits, symbols and samples.
    [TestCase("true", 1, "answer length", TestName = "A_silent_device_fails")]
    [TestCase("cat", 1, "FAIL", TestName = "An_echoing_device_fails")]
    [TestCase("echo oops >&2; kill -SEGV $$", 2, "crashed (signal 11); its stderr ends: oops", TestName = "A_crash_is_an_error")]
    [TestCase("sleep 600", 2, "did not finish", TestName = "A_hang_is_an_error")]
    public void A_dead_device_passes_no_scenario(string script, int exitCode, string message)
    {
        using var scratch = new ScratchFolder();
        scratch.Write("benchrig.json", Rig(["sh", "-c", script], timeout: script.StartsWith('s') ? "100 ms" : "60 s"));

        var run = scratch.TestBench("run", "psk-tcm", "--tags", "@PTC-01 or @PTC-02 or @PTC-04");

        Assert.That(run.ExitCode, Is.EqualTo(exitCode), run.AllText);
        Assert.That(run.Output, Does.Contain(message).And.Not.Contain("] pass"));
    }

    [TestCase("echo 3 5", Verdict.Pass)]
    [TestCase("echo 3 4", Verdict.Fail)]
    [TestCase("echo three", Verdict.Fail)]
    [TestCase("echo 3 5; exit 1", Verdict.Error)]
    public void The_answer_counts_only_if_the_program_ends_well(string script, Verdict verdict) =>
        Assert.That(Scenarios.RunSteps(Encode, Rig(["sh", "-c", script])).Verdict, Is.EqualTo(verdict));

    [TestCase("echo 3 5", Verdict.Pass)]
    [TestCase("echo 3 5; exit 1", Verdict.Error)]
    [TestCase("true", Verdict.Error)]
    public void A_child_that_is_left_behind_is_ended_and_costs_no_answer(string script, Verdict verdict)
    {
        using var scratch = new ScratchFolder();
        string[] command = ["sh", "-c", $"sleep 600 & echo $! > \"$0\"; {script}", scratch.PathOf("child")];

        var record = Scenarios.RunSteps(Encode, Rig(command, timeout: script == "true" ? "2 s" : "60 s"));

        Assert.That(record.Verdict, Is.EqualTo(verdict), record.Message);
        string childsOutput = $"/proc/{File.ReadAllText(scratch.PathOf("child")).Trim()}/fd/1";
        Assert.That(() => new FileInfo(childsOutput).LinkTarget, Is.Null.After(10_000, pollingInterval: 10));
    }

    [Test]
    public void Arguments_reach_the_program_as_they_are_with_no_shell()
    {
        const string Script = """[ "$0 $1 $2" = 'psk-tcm/encode 8 $(x); {M}' ] && grep -q 0110 "$3" && echo 3 5 > "$4" """;

        var record = Scenarios.RunSteps(
            Encode, Rig(["sh", "-c", Script.Replace("{M}", "{{M}}"), "{function}", "{M}", "$(x); {{M}}", "{in}", "{out}"]));

        Assert.That(record.Verdict, Is.EqualTo(Verdict.Pass), record.Message);
    }

    private static string Rig(string[] command, string timeout = "60 s") =>
        TestRigs.OneDevice(
            $$"""{ "driver": "process", "command": {{JsonSerializer.Serialize(command)}}, "timeout": "{{timeout}}" }""");
}
