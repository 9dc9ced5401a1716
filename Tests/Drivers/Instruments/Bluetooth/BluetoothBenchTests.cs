using System.Text.Json;
using System.Text.Json.Nodes;
using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Simulators;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Functions;
using TestBench.Engine.Systems;
using TestBench.Engine.Systems.BleRfphy;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Bluetooth;

/// <summary>Scenarios through the real drivers, on the simulated device and its instruments.</summary>
internal sealed class BluetoothBenchTests
{
    private const string Limit = """
        And the packet error limit is what these bit error rates give in the device's longest packets:
          | payload up to (octets) | bit error rate (%) |
          | 255                    | 0.1                |
        """;

    private const string Power = """
        When the device sends 2 of its longest test packets with the payload PRBS9
        Then the mean power of each is between -20 and 10 dBm, or in power class 1 between 10 and 20 dBm
        """;

    private const string Emissions = """
        When the power in each 1 MHz from 2401 to 2481 MHz is measured while the device sends its longest test packets
        Then the strongest band is the channel's own
        And the others keep to these limits, except for 0 that may reach -20 dBm:
          | from offset (MHz) | at most (dBm) |
          | 3                 | -30           |
        """;

    private const string TwoInterferers = $"""
        Given 10 test packets at -64 dBm
        {Limit}
        When the device counts them beside a carrier and GFSK of -50 dBm each, once and twice its declared distance below
        Then the packet error rate is within the packet error limit
        """;

    [Test]
    public void A_count_that_is_one_short_fails([Values] bool byHci, [Values(null, "count-one-short")] string? fault)
    {
        using var bench = new Bench(new BleRfphyModem(), byHci, fault);

        var record = bench.Run("""
            Given the 2M PHY on channel 38
            And 4 test packets at -30 dBm
            When the device counts them with 37 octets of payload, over and over until it has all, at most 2 times
            Then its best count is the number that was sent
            """);

        Assert.That(record.Measurements().Single().Value, Is.EqualTo(fault is null ? 4 : 3));
        Assert.That(record.Verdict, Is.EqualTo(fault is null ? Verdict.Pass : Verdict.Fail));
        Assert.That(record.Routes.Select(route => route.Simulated), Is.All.True);
    }

    [Test]
    public void Every_packet_of_several_batches_is_sent()
    {
        using var bench = new Bench(new BleRfphyModem());

        var record = bench.Run($"""
            Given 214 test packets at -30 dBm
            And every second one has a wrong CRC
            {Limit}
            When the device counts them, at its longest payload
            Then the packet error rate is at least 50 %, and at most half the packet error limit more
            """);

        Assert.That(record.Measurements().Single().Detail, Does.StartWith("107 of 214"));
    }

    [TestCase(-20, Verdict.Pass)]
    [TestCase(-40, Verdict.Fail)]
    public void Both_interferers_reach_the_device(double interceptDbm, Verdict verdict)
    {
        using var bench = new Bench(new BleRfphyModem { Receiver = new() { InterceptDbm = interceptDbm } });

        Assert.That(bench.Run(TwoInterferers).Verdict, Is.EqualTo(verdict));
        Assert.That(bench.Simulated.Bluetooth.Interferer.RfOn || bench.Simulated.Bluetooth.Radio.IsInTest, Is.False);
    }

    // The receiver needs about -94 dBm.
    [TestCase(-85, 0.5, Verdict.Pass, "allowed ±1.2 dB")]
    [TestCase(-70, 12, Verdict.Pass, "misses the standard's tester accuracy")]
    [TestCase(-88, 12, Verdict.Inconclusive, "also measured at -100 dBm")]
    [TestCase(-99, 12, Verdict.Inconclusive, "also measured at -87 dBm")]
    [TestCase(-120, 12, Verdict.Fail, "misses")]
    public void An_inaccurate_generator_decides_only_clear_cases(int dbm, double rigDb, Verdict verdict, string detail)
    {
        using var bench = new Bench(new BleRfphyModem());
        bench.Equipment["generator"]!["levelUncertainty"] = rigDb;

        var record = bench.Run(Counting(dbm));

        Assert.That(record.Verdict, Is.EqualTo(verdict));
        Assert.That(record.Measurements().Single().Detail, Does.Contain(detail));
    }

    [Test]
    public void What_the_rig_or_the_device_lacks_is_not_tested()
    {
        using var bench = new Bench(new BleRfphyModem { Capabilities = new() });
        bench.Equipment.Remove("interferer");
        bench.Equipment["generator"]!["maxLevel"] = "0 dBm";

        ScenarioRecord[] records =
            [bench.Run(TwoInterferers), bench.Run(Counting(-10)), bench.Run($"Given the 2M PHY on channel 1\n{Emissions}")];

        Assert.That(records.Select(record => record.Verdict), Is.All.EqualTo(Verdict.NotTested));
        Assert.That(string.Concat(records.Select(record => record.Message)), Does.Match("second generator.*maxLevel.*2M PHY"));
    }

    [Test]
    public void A_loose_cable_is_an_error()
    {
        using var bench = new Bench(
            new BleRfphyModem { Transmitter = new() { PowerDbm = -90, Spurs = [] }, Receiver = new() { NoiseFigureDb = 99 } });

        ScenarioRecord[] records = [bench.Run(Counting(-70)), bench.Run(Emissions)];

        Assert.That(records.Select(record => record.Verdict), Is.All.EqualTo(Verdict.Error));
        Assert.That(records.Select(record => record.Message), Is.All.Contain("check the cable"));
    }

    [Test]
    public void The_analyzer_reads_a_spur_and_the_transmitter_ends_off()
    {
        using var bench = new Bench(new BleRfphyModem { Transmitter = new() { Spurs = [new(-31, -26)] } }, byHci: true);

        var record = bench.Run(Emissions);

        var highest = record.Measurements().Single(measurement => measurement.Name == "highest band");
        Assert.That(highest.Value, Is.EqualTo(-26).Within(TesterAccuracy.EmissionDb / 4));
        Assert.That(highest.Detail, Does.StartWith("at 2409 MHz"));
        Assert.That(record.Verdict, Is.EqualTo(Verdict.Fail));
        Assert.That(bench.Simulated.Bluetooth.Radio.IsTransmitting, Is.False);
    }

    [Test]
    public void An_analyzer_that_breaks_down_leaves_the_transmitter_off([Values] bool byHci)
    {
        using var bench = new Bench(new BleRfphyModem(), byHci);
        bench.Equipment["analyzer"]!["referenceLevel"] = "-60 dBm";

        Assert.That(bench.Run(Emissions).Verdict, Is.EqualTo(Verdict.Error));
        Assert.That(bench.Simulated.Bluetooth.Radio.IsTransmitting, Is.False);
    }

    [Test]
    public void Doctor_says_which_instrument_misses_the_accuracy()
    {
        using var bench = new Bench(new BleRfphyModem());
        bench.Equipment["generator"]!["referenceUncertainty"] = "3 ppm";
        bench.Equipment.Remove("sdr");
        bench.Functions.Remove("ble-rfphy/transmit");

        var findings = RigCheck.Run(Rig.Load(bench.WriteRig(), BuiltInSystems.Catalog), BuiltInSystems.Catalog, default);

        Assert.That(findings.Single(finding => finding.Health != Health.Good).Text, Does.Match("generator: .*±7.44 kHz misses"));
    }

    [Test]
    [Category(Needs.OutsideProgram)]
    public void An_SDR_reads_the_transmitter_and_adds_a_guard_band_only_if_it_must()
    {
        SoapyModule.Load();
        using var bench = new Bench(
            new BleRfphyModem { Transmitter = new() { PowerDbm = 9.8, CarrierOffsetHz = -120e3, Modulator = new(0.47) } });

        var good = bench.Run($"""
            Given the 2M PHY on channel 1
            {Power}
            When the device sends 2 of its longest test packets with the payload 11110000
            Then the settled deviation Δf1avg of each is 500 ± 50 kHz, or with a stable index 500 ± 5 kHz
            When the device sends 2 of its longest test packets with the payload 10101010
            Then the carrier over the preamble, and over each 10 µs of the payload, is off by 0 ± 150 kHz
            And in any 50 µs of the payload it moves by 0 ± 20 kHz
            """);
        bench.Equipment["sdr"]!["levelUncertainty"] = "1.3 dB";
        var poor = bench.Run(Power);
        bench.Functions["ble-rfphy/emissions"]!["out"] = "sdr";
        var narrow = bench.Run(Emissions);
        bench.Equipment["sdr"]!.AsObject().Remove("fullScale");
        var uncalibrated = bench.Run(Power);

        double[] values = [.. good.Measurements().Select(measurement => measurement.Value)];
        Assert.That(good.Verdict, Is.EqualTo(Verdict.Pass), good.Message);
        Assert.That(values[0], Is.EqualTo(9.8).Within(TesterAccuracy.PowerDb / 4));
        Assert.That(values[1], Is.EqualTo(470).Within(TesterAccuracy.DeviationKHz / 4));
        Assert.That(values[2], Is.EqualTo(-119.98).Within(TesterAccuracy.CarrierKHz / 4));
        Assert.That(values[3], Is.Zero.Within(TesterAccuracy.DriftKHz / 4));
        Assert.That(poor.Verdict, Is.EqualTo(Verdict.Inconclusive));
        Assert.That(poor.Measurements().Single().Detail, Does.Contain("±1.3 dB misses"));
        Assert.That(new[] { narrow.Verdict, uncalibrated.Verdict }, Is.All.EqualTo(Verdict.NotTested));
        Assert.That(narrow.Message, Does.Contain("from 2437 to 2443 MHz"));
    }

    private static string Counting(int dbm) => $"""
        Given 10 test packets at {dbm} dBm
        {Limit}
        When the device counts them, at its longest payload
        Then the packet error rate is within the packet error limit
        """;

    /// <summary>The rig that <c>simulate</c> writes, with payloads of 37 octets.</summary>
    private sealed class Bench : IDisposable
    {
        private readonly ScratchFolder _folder = new();
        private readonly JsonNode _rig;

        public Bench(BleRfphyModem radio, bool byHci = false, string? fault = null)
        {
            var catalog = new FunctionCatalog(BleRfphySystem.Definition with { CreateReference = () => radio });
            Simulated = new SimulatedBench(catalog, fault: fault) { UsePtys = byHci && OperatingSystem.IsLinux() };
            var rigs = new SimulatedRigs(Simulated);
            var relaxed = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip };
            _rig = JsonNode.Parse(byHci ? rigs.LeHci : rigs.LeTwoWire, documentOptions: relaxed)!;
            Equipment["device"]!["txOctets"] = 37;
            Equipment["device"]!["rxOctets"] = 37;
        }

        public SimulatedBench Simulated { get; }

        public JsonObject Equipment => _rig["equipment"]!.AsObject();

        public JsonObject Functions => _rig["functions"]!.AsObject();

        public string WriteRig() => _folder.Write("benchrig.json", _rig.ToJsonString());

        public ScenarioRecord Run(string steps)
        {
            string feature = _folder.Write("my.feature", $"@ble-rfphy\nFeature: Mine\nScenario: One\n{steps}\n");
            return Scenarios.Run(Scenarios.Of(feature), WriteRig()).Single();
        }

        public void Dispose()
        {
            Simulated.Dispose();
            _folder.Dispose();
        }
    }
}
