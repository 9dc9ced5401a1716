using TestBench.Cli;
using TestBench.Drivers;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Simulators.AudioDevices;
using TestBench.Drivers.Transports;
using TestBench.Engine;
using TestBench.Engine.Functions;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.AudioDevices;

/// <summary>The drivers for TNCs and DTMF devices, over ptys and sockets.</summary>
internal sealed class AudioDeviceTests
{
    [TestCase("TNC-14", null, Verdict.Pass)]
    [TestCase("TNC-14", "no-carrier-sense", Verdict.Fail)]
    [TestCase("TNC-01", null, Verdict.Pass)]
    [TestCase("TNC-08", null, Verdict.Pass)]
    public void A_TNC_is_put_into_KISS_and_tested_at_both_bit_rates(string requirement, string? fault, Verdict verdict)
    {
        using var bench = new SimulatedBench(BuiltInSystems.Catalog, fault: fault);
        var scenarios = Scenarios.Of("kiss-tnc", $"@{requirement}");
        var atBothRates = scenarios.Where(each => each.Name == scenarios[0].Name).ToList();

        var records = Run(new SimulatedRigs(bench).Tnc, [atBothRates[0], atBothRates[^1]]);

        Assert.That(records.Select(record => record.Verdict), Is.All.EqualTo(verdict));
        Assert.That(records.SelectMany(record => record.Routes).Select(route => route.Simulated), Is.All.True);
    }

    [TestCase("DTMF-02", false, null, Verdict.Pass)]
    [TestCase("DTMF-02", false, "wrong-crystal", Verdict.Fail)]
    [TestCase("DTMF-09", false, null, Verdict.Pass)]
    [TestCase("DTMF-09", true, null, Verdict.Pass)]
    [TestCase("DTMF-09", true, "merges", Verdict.Fail)]
    public void A_DTMF_board_is_tested_by_its_console_or_its_pins(string requirement, bool byPins, string? fault, Verdict verdict)
    {
        using var bench = new SimulatedBench(BuiltInSystems.Catalog, fault: fault);
        var rigs = new SimulatedRigs(bench);

        var record = Run(byPins ? rigs.DtmfPins : rigs.DtmfConsole, [Scenarios.Of("dtmf", $"@{requirement}")[0]]).Single();

        Assert.That(record.Verdict, Is.EqualTo(verdict), record.Message);
    }

    [TestCase("C0 C0 00 41 DBDC C0 E0 01 C0 00 DC DBDD C0 00 42", """["41C0","DCDB"]""")]
    [TestCase("C0 10 41 C0", "[]")]
    public void Only_whole_data_frames_of_port_0_count(string stream, string frames) =>
        Assert.That(Reported("kiss-tnc/receive", """ "driver": "kiss", "settle": 0 """, Bytes(stream)), Is.EqualTo(frames));

    [Test]
    public void A_bad_escape_from_the_TNC_is_its_own_fault() => Assert.That(
        () => Reported("kiss-tnc/receive", """ "driver": "kiss", "settle": 0 """, Bytes("C0 00 41 DB 41 C0")),
        Throws.TypeOf<WrongAnswerException>());

    [TestCase("kiss-tnc/receive", """ "driver": "kiss", "settle": 0 """)]
    [TestCase("dtmf/receive", """ "driver": "dtmf-console", "digit": "DTMF: (.)" """)]
    public void A_device_that_has_never_reported_anything_is_an_error_of_the_bench(string function, string keys) => Assert.That(
        () => Reported(function, keys, [.. "cmd:"u8]), Throws.TypeOf<BenchException>().With.Message.Contains("audio cable"));

    [TestCase(""" "driver": "dtmf-console", "port": "tty" """, "needs 'digit', 'send' or both")]
    [TestCase(""" "driver": "dtmf-console", "port": "tty", "digit": "(" """, "regular expression")]
    [TestCase(""" "driver": "dtmf-console", "port": "tty", "send": "ATD" """, "{digits}")]
    [TestCase(""" "driver": "dtmf-pins", "code": [1, 2, 3, 4], "strobe": 4 """, "four lines")]
    [TestCase(""" "driver": "dtmf-pins", "code": [1, 2, 3, 4], "strobe": 5, "digits": "123" """, "each of the sixteen")]
    [TestCase(""" "driver": "kiss", "port": "tty", "modes": { "300": "HBAUD 300" } """, "300")]
    public void A_mistake_in_the_rig_is_named(string keys, string cause) => Assert.That(
        () => Rig.Parse($$"""{ "equipment": { "device": { {{keys}} } }, "functions": {} }""", BuiltInSystems.Catalog),
        Throws.TypeOf<InputException>().With.Message.Contains(cause));

    private static byte[] Bytes(string hex) => Convert.FromHexString(hex.Replace(" ", ""));

    private static List<ScenarioRecord> Run(string rig, TestBench.Runner.Specifications.ScenarioSpecification[] scenarios)
    {
        using var scratch = new ScratchFolder();
        return Scenarios.Run(scenarios, scratch.Write("rig.json", rig));
    }

    // A device that writes these bytes whenever it hears anything.
    private static string Reported(string function, string keys, byte[] bytes)
    {
        var host = new TaskCompletionSource<IByteChannel>();
        using var line = SimulatorPort.Loopback((client, stop) =>
        {
            host.SetResult(client);
            stop.WaitHandle.WaitOne();
        });
        using var sound = SimulatorPort.Loopback(new SoundCable(_ => host.Task.Result.Write(bytes)).Serve);
        string rig = $$"""
            { "equipment": {
                "device": { {{keys}}, "address": "{{line.Address}}", "idle": "100 ms" },
                "sound": { "driver": "audio", "play": "simulator:{{sound.Address}}", "playFullScale": 1 } },
              "functions": { "{{function}}": { "in": "sound", "out": "device" } } }
            """;
        using var device = new DeviceUnderTest(Rig.Parse(rig, BuiltInSystems.Catalog));
        var answer = device.Call(BuiltInSystems.Catalog.Function(function).Call(new RealStream([0])), CancellationToken.None);
        return ((MessageStream)answer).Json!.ToJsonString();
    }
}
