using System.Diagnostics;
using TestBench.Cli;
using TestBench.Drivers;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Simulators;
using TestBench.Engine;
using TestBench.Engine.Systems;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;
using TestBench.Runner.Specifications;
using TestBench.Tests.Station;
using TestBench.Tests.Support;

namespace TestBench.Tests.Runner;

internal sealed class UnitIdentityTests
{
    [TestCase(" SN-12\r\n", "SN-12")]
    [TestCase("SN-123", null)]
    [TestCase("xSN-12", null)]
    [TestCase("", null)]
    [TestCase("A\u001D1", null)]
    [TestCase("A\u200B1", null)]
    [TestCase("A/../1", "A/../1")]
    public void A_serial_number_matches_the_whole_pattern_and_hides_nothing(string typed, string? serial)
    {
        var unit = Rig.Parse("""{ "unit": { "serialPattern": "SN-\\d\\d|A.*" } }""", BuiltInSystems.Catalog).Unit;
        Assert.That(() => unit.CheckedSerial(typed), serial is null ? Throws.TypeOf<InputException>() : Is.EqualTo(serial));
    }

    [TestCase("""{ "serialPattern": "(" }""", "not a regular expression")]
    [TestCase("""{ "serial": { "from": "t" } }""", "'t'")]
    [TestCase("""{ "firmware": { "from": "s", "send": "ATI" } }""", "takes no commands")]
    public void A_mistake_in_the_rig_names_its_line(string unit, string message) => Assert.That(
        () => Rig.Parse($$"""{ "equipment": { "s": { "driver": "simulated" } }, "unit": {{unit}} }""", BuiltInSystems.Catalog),
        Throws.TypeOf<InputException>().With.Message.StartsWith("benchrig.json:1:").And.Message.Contains(message));

    [TestCase("PR-0001", null)]
    [TestCase(null, null)]
    [TestCase("PR-0002", "gives its serial as 'PR-0001', and the run is for 'PR-0002'")]
    public void The_device_has_the_last_word(string? given, string? error)
    {
        using var rig = new StationRig();
        rig.Radio.Stock.Radio.Serial = "PR-0001";
        if (error is null)
        {
            using var run = Start(rig, given);
            Assert.That((run.Header.Device["serial"], run.Header.Device["firmware"]), Is.EqualTo(("PR-0001", "1.0")));
        }
        else
        {
            Assert.That(() => Start(rig, given), Throws.TypeOf<BenchException>().With.Message.Contains(error));
        }

        Assert.That(rig.Radio.Stock.Radio.IsAlive, Is.False);
    }

    [Test]
    public void Other_firmware_than_the_rig_states_is_an_error()
    {
        using var rig = new StationRig();
        rig.Radio.Stock.Radio.Serial = "PR-0001";
        rig.Radio.Json = rig.Radio.Json.Replace("\"name\": \"Packet radio\"", "\"firmware\": \"2.0\"");
        Assert.That(() => Start(rig, null), Throws.TypeOf<BenchException>().With.Message.Contains("its firmware as '1.0'"));
    }

    [Test]
    public void A_unit_that_is_swapped_during_its_run_does_not_pass()
    {
        using var rig = new StationRig();
        rig.Radio.Stock.Radio.Serial = "PR-0001";
        using var run = Start(rig, "PR-0001");
        run.Execute(scenario => Assert.That(scenario.Verdict, Is.EqualTo(Verdict.Pass)));
        rig.Radio.Stock.Radio.Serial = "PR-0002";
        var record = run.Finish();
        Assert.That((record.Verdict, record.Problems.Single().Contains("is now 'PR-0002'")), Is.EqualTo((Verdict.Error, true)));
    }

    [TestCase("Radio 1.4, S/N 0007", "0007", true)]
    [TestCase("Radio 1.4, serial 0007", "0008", false)]
    [TestCase("Radio 1.4 on a serial line", "0008", true)]
    [Category(Needs.OutsideProgram)]
    public void A_serial_number_in_an_identity_is_compared_unasked(string identity, string given, bool agrees)
    {
        using var rig = new StationRig();
        rig.Radio.Json = $$"""
            { "equipment": { "radio": { "driver": "console", "identify": "ATI", "replyEnd": "OK", "lineEnd": "\n",
              "command": ["sh", "-c", "while read line; do echo '{{identity}}'; echo OK; done"] } } }
            """;
        Assert.That(() => Start(rig, given).Dispose(), agrees ? Throws.Nothing : Throws.TypeOf<BenchException>());
    }

    [Test]
    [Category(Needs.OutsideProgram)]
    public void A_scanner_answers_the_prompt_and_without_a_terminal_the_flag_is_asked_for()
    {
        using var terminal = new PseudoTerminal();
        using var scratch = new ScratchFolder();
        scratch.Write("rig.json", """
            { "unit": { "serialPattern": "[0-9]{4}" },
              "equipment": { "s": { "driver": "simulated" } }, "functions": { "*": "s" } }
            """);
        string[] arguments = ["run", "psk-tcm", "--tags", "@PTC-01", "--rig", "rig.json", "--out", "out"];
        var unattended = scratch.TestBench(arguments);
        Assert.That((unattended.ExitCode, unattended.Errors.Contains("give --serial")), Is.EqualTo((2, true)));

        terminal.Write("12\n0012\n"u8);
        string[] onTerminal = ["-c", $"exec \"$@\" <> {terminal.Path}", "sh", .. TestBenchCli.Command, .. arguments];
        var start = new ProcessStartInfo("sh", onTerminal) { WorkingDirectory = scratch.Root };
        Assert.That(OutsideProgram.Run(start).Succeeded().Errors, Does.Contain("does not match"));
        Assert.That(RunFolder.Read(scratch.PathOf("out")).Header.Device["serial"], Is.EqualTo("0012"));

        scratch.TestBench("run", "--resume", "out").Succeeded();
        Assert.That(scratch.TestBench("run", "--resume", "out", "--serial", "0013").Errors, Does.Contain("serial was \"0012\""));
    }

    private static BenchRun Start(StationRig rig, string? serial)
    {
        var context = new RunContext(Rig.Load(rig.Radio.WriteRig(), BuiltInSystems.Catalog), Seed: 1) { Serial = serial };
        var selection = new Selection(BuiltIn.Library, new RunRequest([rig.Radio.Folder.PathOf("unit.feature")], "@UNIT-01"));
        return BenchRun.Start(context, selection, rig.Radio.Folder.PathOf("out"));
    }
}
