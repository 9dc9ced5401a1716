using TestBench.Cli;
using TestBench.Drivers.Instruments;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Simulators;
using TestBench.Engine;
using TestBench.Engine.Systems;
using TestBench.Tests.Support;

namespace TestBench.Tests.Cli;

internal sealed class SimulateAndDoctorTests
{
    [Test]
    public void Every_rig_that_simulate_writes_is_healthy()
    {
        using var scratch = new ScratchFolder();
        using var simulate = new BackgroundProgram(
            TestBenchCli.StartInfo(scratch, "simulate", "--out", "sim", "--dialect", "keysight"));
        simulate.WaitUntil(() => simulate.Text.Contains("Serving"));

        Environment.SetEnvironmentVariable("CARD_PIN", "1234");

        // The SoapySDR rig needs its module, and has a test of its own.
        // So have the audio devices, which cannot name themselves.
        var findings = Directory.GetFiles(scratch.PathOf("sim"), "*.json")
            .Where(file => Path.GetFileName(file) is not ("soapy.json" or "wideband.json" or "ble-uart.json" or "ble-hci.json"))
            .Where(file => Path.GetFileName(file) is not ("kiss-tnc.json" or "dtmf.json" or "dtmf-pins.json"))
            .SelectMany(file => RigCheck.Run(Rig.Load(file, BuiltInSystems.Catalog), BuiltInSystems.Catalog, default)).ToList();
        simulate.Signal("TERM");

        Assert.That(findings.Select(finding => finding.Text), Has.Exactly(22).Items.And.All.Contain(Instrument.SimulatorMark));
        Assert.That(findings.Select(finding => finding.Health), Is.All.EqualTo(Health.Good));
        Assert.That(simulate.ExitCode(), Is.Zero, simulate.Text);
    }

    [Test]
    public void Simulate_replaces_only_its_own_files()
    {
        using var bench = new SimulatedBench(BuiltInSystems.Catalog);
        using var scratch = new ScratchFolder();
        new SimulatedRigs(bench).Write(scratch.Root);
        new SimulatedRigs(bench).Write(scratch.Root);
        string mine = scratch.Write("radio.json", "{}");

        Assert.That(() => new SimulatedRigs(bench).Write(scratch.Root), Throws.TypeOf<InputException>());
        Assert.That(File.ReadAllText(mine), Is.EqualTo("{}"));
    }

    [Test]
    public void Doctor_goes_through_all_equipment_and_gives_each_remedy()
    {
        using var board = SimulatorPort.Loopback(new LinkServer(new SimulatedBoard(TestRigs.Wire)).Serve);
        using var taken = SimulatorPort.Loopback(new LinkServer(new SimulatedBoard(TestRigs.Wire)).Serve);
        using var otherRun = EquipmentLock.Take(taken.Address);
        using var scratch = new ScratchFolder();
        scratch.Write("model", "");
        scratch.Write("benchrig.json", $$"""
            {
              "equipment": {
                "board": { "driver": "link", "address": "{{board.Address}}", "calibration": { "due": "2001-01-31" } },
                "taken": { "driver": "link", "address": "{{taken.Address}}" },
                "unplugged": { "driver": "serial", "port": "no-such-tty" },
                "model": { "driver": "process", "command": ["./model"] },
                "sdr": { "driver": "soapy", "args": "driver=testbench", "frequency": "435 MHz" }
              },
              "functions": { "psk-tcm/encode": "board" }
            }
            """);
        var start = TestBenchCli.StartInfo(scratch, "doctor");
        start.Environment["TESTBENCH_SOAPY_LIBRARY"] = scratch.PathOf("no-such-library.so");

        var doctor = OutsideProgram.Run(start);

        string[] expected =
        [
            "ok +board .*TestBench simulator", "ERROR board: it does not list psk-tcm/encode", "note +board: .* 2001-01-31",
            "ERROR taken: .* in use by another", "ERROR unplugged: .*plug the device in", "ERROR model: .*chmod",
            "ERROR sdr: .*apt install libsoapysdr", "5 problems",
        ];
        Assert.That(doctor.Output, Does.Match(string.Join(@"[\s\S]*", expected)));
        Assert.That(doctor.ExitCode, Is.EqualTo(2));
    }
}
