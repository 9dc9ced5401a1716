using TestBench.Reports.Evidence;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Farm;

[Parallelizable(ParallelScope.All)]
internal sealed class FarmTests
{
    private const string Ready = "offers its rig";

    [Test]
    public void A_killed_worker_and_a_restarted_server_change_no_verdict()
    {
        using var farm = new LoopbackFarm();

        // The device takes a moment and hands its input back, which is wrong in every fifth row.
        string rows = string.Join('\n', Enumerable.Range(1, 40).Select(row => $"| {row} | {(row % 5 == 0 ? "1110" : "1101")} |"));
        farm.Folder.Write("my.feature", $"""
            Feature: Echo
            @ECHO-1
            Scenario Outline: Row
            Given the golden vector "sent.bits" as input
            When the device runs hdlc/stuff
            Then the output is the bits <expected>
            Examples:
            | row | expected |
            {rows}
            """);
        WriteVector(farm.Folder, "sent.bits");
        var workers = Enumerable.Range(1, 3).Select(n => farm.StartWorker($"rig-{n}", Rig(serial: n, script: "sleep 0.3; cat")))
            .ToList();
        workers.ForEach(worker => LoopbackFarm.Await(worker.Lines, Ready));

        var (run, lines) = farm.Start(
            TestBenchCli.StartInfo(farm.Folder, "run", "my.feature", "--farm", farm.Url, "--out", "shared"));
        LoopbackFarm.Await(workers[0].Lines, "Row [");
        Thread.Sleep(100);
        workers[0].Process.Kill(entireProcessTree: true);
        LoopbackFarm.Await(lines, "[15/40]");
        farm.RestartServer();
        LoopbackFarm.Await(lines, "Verdict:");
        run.WaitForExit();

        var alone = Scenarios.Run(
            Scenarios.Of(farm.Folder.PathOf("my.feature")), farm.Folder.Write("alone.json", Rig(serial: 1)));
        var shared = RunFolder.Read(farm.Folder.PathOf("shared"));
        Assert.That(shared.Scenarios.Select(s => (s.Id, s.Verdict)), Is.EqualTo(alone.Select(s => (s.Id, s.Verdict))));
        Assert.That((run.ExitCode, shared.Scenarios.Count(s => s.Verdict == Verdict.Fail)), Is.EqualTo((1, 8)));
        Assert.That(shared.Problems, Is.Empty);
        Assert.That(
            shared.Scenarios.Select(s => $"{s.Rig}").Distinct(),
            Is.EquivalentTo(Enumerable.Range(1, 3).Select(n => $"rig-{n} (Echo, serial {n})")));
        Assert.That(shared.Scenarios.All(s => s.Evidence.Count > 0) && Verification.Of(farm.Folder.PathOf("shared")).Holds);
    }

    [Test]
    public void Scenarios_go_to_a_rig_that_can_test_them_and_stay_inside_their_job()
    {
        using var farm = new LoopbackFarm();
        farm.Folder.Write("my.feature", """
            Feature: Mine
            Scenario: Stuff
            Given the data bits 10
            When the device runs hdlc/stuff
            Then the output is the bits 10
            Scenario: Unstuff
            Given the data bits 10
            When the device runs hdlc/unstuff
            Then the output is the bits 10
            Scenario: A vector that only the workers have
            Given the golden vector "private.bits" as input
            When the device runs hdlc/stuff
            Then the output is the bits 1101
            """);
        Assert.That(Run("none", "my.feature"), Does.StartWith("2").And.Contains("no worker offers a rig"));

        WriteVector(farm.Folder, "private.bits", "a/");
        WriteVector(farm.Folder, "private.bits", "b/");
        new[] { farm.StartWorker("a", Rig(1, "hdlc/stuff")), farm.StartWorker("b", Rig(2, "hdlc/unstuff")) }
            .ToList().ForEach(worker => LoopbackFarm.Await(worker.Lines, Ready));
        Run("mine", "my.feature");
        var results = RunFolder.Read(farm.Folder.PathOf("mine")).Scenarios;
        Assert.That(
            results.Take(2).Select(s => (s.Verdict, s.Rig!.Name)),
            Is.EqualTo(new[] { (Verdict.Pass, "a"), (Verdict.Pass, "b") }));
        Assert.That(results[2].Message, Does.Contain("\"private.bits\" is neither beside"));

        Assert.That(Run("unable", "psk-tcm", "--tags", "@PTC-01"), Does.StartWith("2").And.Contains("Nothing was tested"));

        // A worker reads its rig again for each run.
        farm.Folder.Write("b/benchrig.json", Rig(2, "hdlc/unstuff").Replace("1.4", "1.5"));
        Assert.That(Run("blend", "my.feature"), Does.StartWith("2").And.Contains("firmware is \"1.4\" on a and \"1.5\" on b"));

        string Run(string folder, params string[] arguments) =>
            farm.Folder.TestBench(["run", .. arguments, "--farm", farm.Url, "--out", folder]) is var result
                ? $"{result.ExitCode} {result.AllText}"
                : "";
    }

    [Test]
    public void A_server_with_tls_and_a_password_takes_only_those_who_have_both()
    {
        using var keys = new ScratchFolder();
        var (certificate, key) = (keys.PathOf("server.pem"), keys.PathOf("key.pem"));
        OutsideProgram.Run(
            "openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-subj", "/CN=127.0.0.1",
            "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate).Succeeded();
        using var farm = new LoopbackFarm(
            "--user", "lab", "--pass", "s3cret", "--tls", "--tlscert", certificate, "--tlskey", key);

        ProgramResult Run(string password, params string[] options)
        {
            var start = TestBenchCli.StartInfo(
                farm.Folder, ["run", "psk-tcm", "--tags", "@PTC-01", "--farm", farm.Url, .. options]);
            (start.Environment["TESTBENCH_FARM_USER"], start.Environment["TESTBENCH_FARM_PASSWORD"]) = ("lab", password);
            return OutsideProgram.Run(start);
        }

        Assert.That(Run("s3cret").AllText, Does.Contain("cannot reach the farm").And.Contains("certificate"));
        Assert.That(Run("wr0ng", "--farm-ca", certificate).AllText, Does.Contain("Authorization").And.Not.Contains("wr0ng"));

        string withPassword = farm.Url.Replace("nats://", "tls://lab:s3cret@");
        var worker = farm.Start(TestBenchCli.StartInfo(farm.Folder, "worker", "--farm", withPassword, "--farm-ca", certificate));
        Assert.That(LoopbackFarm.Await(worker.Lines, Ready), Does.Not.Contain("s3cret"));
        Run("s3cret", "--farm-ca", certificate).Succeeded();
    }

    private static void WriteVector(ScratchFolder folder, string name, string under = "")
    {
        folder.Write(under + name, "1101");
        folder.Write(
            under + "golden.json", $$"""{ "format": 1, "vectors": { "{{name}}": { "origin": "theory", "source": "test" } } }""");
    }

    private static string Rig(int serial, string function = "hdlc/*", string script = "cat") => $$"""
        {
          "device": { "name": "Echo", "serial": "{{serial}}", "firmware": "1.4" },
          "suites": ["{{Repository.PathOf("examples/own-suite/suite.json")}}"],
          "equipment": { "board": { "driver": "process", "command": ["sh", "-c", "{{script}}"] } },
          "functions": { "{{function}}": "board" }
        }
        """;
}
