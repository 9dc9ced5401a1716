using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using TestBench.Cli;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Simulators;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Radio;

/// <summary>The real libSoapySDR, with the module of examples/soapy-module as its radio.</summary>
internal sealed class SoapyRadioTests
{
    // Two such buffers of silence lead a burst, so that half a second's pause of a busy computer is no gap in it.
    private const string Unhurried = ",bufflen=65536";

    private const string SteadyCarrier = """
        Given afterwards "radio" is sent "AT+TX=0"
        When "radio" is sent "AT+TX=2"
        And 1 s of the signal is demodulated as c4fm
        Then its deviation is 1800 ± 180 Hz
        """;

    [OneTimeSetUp]
    public void LoadModule() => SoapyModule.Load();

    // The module's synthesiser lands up to 7 kHz off, which the driver must take out.
    [Test]
    public void A_tone_passes_whole_either_way([Values("", "uhd", "lime", "pluto", "8-bit")] string like, [Values] bool captured)
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };
        using var device = Open(bench, captured, $"like={like}{(captured ? "" : Unhurried)}");

        var heard = BurstCapture.Trim(device.Pass(TestRigs.Tone()));

        var tone = Tone.Strongest(heard.AsSpan(200..2200));
        Assert.That(heard, Has.Length.EqualTo(2400).Within(8));
        Assert.That(tone.Frequency * TestRigs.RateHz, Is.EqualTo(captured ? 3020 : 2980).Within(0.1));
        Assert.That(tone.Amplitude.Magnitude, Is.EqualTo(1).Within(0.01));
    }

    [TestCase("fault=overflow", true, "overflow")]
    [TestCase("fault=stall", true, "stood still")]
    [TestCase("fault=drop,like=lime", true, "time stamps, 1020 samples were dropped")]
    [TestCase("fault=drop,like=uhd,bufflen=1", true, "time stamps, 1 samples were dropped")]
    [TestCase("fault=underflow,like=uhd", false, "underflow")]
    [TestCase("fault=underflow,like=lime", false, "underflow")]
    [TestCase("fault=underflow,like=8-bit,bufflen=4096", false, "underflow")]
    [TestCase("fault=pause,like=pluto", false, "by the clock, the stimulus had a gap")]
    public void A_stream_that_breaks_is_the_benchs_error(string args, bool captured, string message)
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };
        using var device = Open(bench, captured, args, timeout: args == "fault=stall" ? 0.2 : 60);

        Assert.That(() => device.Pass(TestRigs.Tone(24_000)), Throws.TypeOf<BenchException>().With.Message.Contains(message));
    }

    [TestCase("like=lime", "time stamps")]
    [TestCase("like=pluto,bufflen=131072", "by the clock")]
    public void A_gap_in_the_capture_of_a_steady_carrier_is_the_benchs_error(string args, string message)
    {
        using var rig = new StockRig();
        UseSdr(rig, "sdr", $"fault=drop,{args}", """ "gain": 2, "fullScale": -2, "timeout": 3 """);

        var record = rig.Run(SteadyCarrier);

        Assert.That(record.Verdict, Is.EqualTo(Verdict.Error), record.Message);
        Assert.That(record.Message, Does.Contain(message).And.Contain("dropped"));
    }

    // At the rig's gain a tone 35 dB down is a quarter of a step of 8 bits, and four steps of 12.
    [TestCase("8-bit", "", "8 bits")]
    [TestCase("8-bit", """, "txMinGain": -25""", "8 bits")]
    [TestCase("8-bit", """, "txMinGain": -60""", null)]
    [TestCase("pluto", "", "12 bits")]
    [TestCase("uhd", """, "txBits": 16""", null)]
    public void A_weak_stimulus_has_its_level_or_is_not_tested(string like, string keys, string? bits)
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };
        using var device = Open(bench, captured: false, $"like={like}{Unhurried}", keys: keys);
        var weak = Samples.Scaled(TestRigs.Tone(), Decibels.ToAmplitude(-35));

        if (bits is not null)
        {
            Assert.That(() => device.Pass(weak), Throws.TypeOf<NotTestedException>().With.Message.Contains($"{bits} cannot"));
            return;
        }

        var heard = device.Pass(weak);
        int start = Array.FindIndex(heard, sample => sample.Magnitude > weak[0].Magnitude / 2);
        var tone = Tone.Strongest(heard.AsSpan(start + 200, 2000));
        Assert.That(Decibels.FromAmplitude(tone.Amplitude.Magnitude), Is.EqualTo(-35).Within(0.1));
    }

    [TestCase(-70, Verdict.Pass)]
    [TestCase(-30, Verdict.NotTested)]
    public void An_interferer_that_leaves_the_packets_under_the_last_bit_is_not_tested(int interfererDbm, Verdict verdict)
    {
        using var rig = new StockRig();
        UseSdr(rig, "generator", $"like=8-bit{Unhurried}", """
            "txGain": 0, "txFullScale": 0, "txMinGain": -60, "maxLevel": -5, "timeout": 60
            """);

        var record = rig.Run($"""
            {StockRig.Packets}
            And the level at the device is -80 dBm
            And an interferer 25 kHz from the carrier at {interfererDbm} dBm
            Then the packet error rate over 10 packets is at most 0 %
            """);

        Assert.That(record.Verdict, Is.EqualTo(verdict), record.Message);
        Assert.That($"{record.Message}".Contains("8 bits cannot carry"), Is.EqualTo(verdict == Verdict.NotTested));
    }

    // Scenarios of a hundred bursts or more take seconds each on the air, and are left to `testbench run --rig wideband.json`.
    [TestCase(null, Verdict.Pass)]
    [TestCase("psk-late", Verdict.Fail)]
    public void Dect_multimod_is_judged_through_a_generator_and_an_SDR(string? fault, Verdict verdict)
    {
        using var bench = new SimulatedBench(BuiltInSystems.Catalog, fault: fault) { UsePtys = false };
        using var scratch = new ScratchFolder();
        string tags = fault is null ? "not @digital and (@DMM-05 or @DMM-06 or @DMM-07 or @DMM-08 or @DMM-12)" : "@DMM-07";

        var records = Scenarios.Run(
            Scenarios.Of("dect-multimod", tags).DistinctBy(scenario => scenario.Name),
            scratch.Write("rig.json", new SimulatedRigs(bench).Wideband));

        Assert.That(records.Select(record => record.Verdict), Is.Not.Empty.And.All.EqualTo(verdict), records[0].Message);
        Assert.That(
            records.SelectMany(record => record.Routes).Select(route => route.Equipment).Distinct(),
            Is.SubsetOf(new[] { "board → sdr", "generator → board" }));
    }

    /// <summary>
    /// SoapySDRServer always announces itself by SSDP and through Avahi. So all of this runs in a network namespace that has
    /// only loopback, with an empty bus of its own, and in a process namespace that ends with the script.
    /// </summary>
    [Test]
    public void Both_directions_work_through_SoapyRemote()
    {
        const string Script = """
            set -e
            PATH=$PATH:/usr/sbin:/sbin
            ip link set lo up
            "$@" simulate --out sim > simulate.log &
            dbus-daemon --session --address="$DBUS_SYSTEM_BUS_ADDRESS" --fork --nosyslog
            SoapySDRServer --bind=127.0.0.1:55132 > server.log 2>&1 &
            until grep -q Serving simulate.log && ss -Hltn | grep -q 55132; do kill -0 $! || exit; sleep 0.1; done
            remote=driver=remote,remote=tcp://127.0.0.1:55132,prot=tcp
            sed "s|driver=testbench,port=|$remote,remote:driver=testbench,remote:port=|" sim/soapy.json > remote.json
            "$@" run air.feature --rig remote.json
            """;
        using var scratch = new ScratchFolder();
        scratch.Write("air.feature", """
            Feature: Over the air
            Scenario: The transmitter
              Given 2000 random data bits
              And the answer may start at any time, and the first 600 and last 100 bits sent are not judged
              When the device runs c4fm-cqpsk/tx
              And the reference turns its output back with c4fm-cqpsk/rx
              Then it makes no bit error
            Scenario: The receiver
              Given 2000 random data bits
              And the answer may start at any time, and the first 600 and last 100 bits sent are not judged
              And the reference runs c4fm-cqpsk/tx
              When the device runs c4fm-cqpsk/rx
              Then it makes no bit error
            """);
        var start = new ProcessStartInfo(
            "unshare",
            ["--map-root-user", "--net", "--pid", "--fork", "--kill-child", "sh", "-c", Script, "sh", .. TestBenchCli.Command])
        {
            WorkingDirectory = scratch.Root,
            Environment =
            {
                ["SOAPY_SDR_PLUGIN_PATH"] = SoapyModule.Load().Root,
                ["DBUS_SYSTEM_BUS_ADDRESS"] = $"unix:path={scratch.PathOf("bus")}",
                ["DOTNET_EnableDiagnostics"] = "0",
            },
        };

        Assert.That(OutsideProgram.Run(start).Succeeded().Output, Does.Contain("Scenarios:    2 pass"));
    }

    private static string Radio(SimulatedBench bench, string args) => $"""
        "driver": "soapy", "args": "driver=testbench,port={bench.Soapy.Split(':')[1]},{args}",
        "frequency": "851 MHz", "sampleRate": "240 kHz", "settle": "10 ms", "loss": 20, "drain": "300 ms"
        """;

    private static void UseSdr(StockRig rig, string inPlaceOf, string args, string keys)
    {
        var json = JsonNode.Parse(rig.Json, documentOptions: new() { CommentHandling = JsonCommentHandling.Skip })!;
        json["equipment"]![inPlaceOf] = JsonNode.Parse($"{{ {Radio(rig.Bench, args)}, {keys} }}");
        rig.Json = json.ToJsonString();
    }

    private static DeviceUnderTest Open(
        SimulatedBench bench, bool captured, string args, double timeout = 60, string keys = "") =>
        TestRigs.Open(TestRigs.Split(
            bench.BoardSerial,
            $$"""
            { {{Radio(bench, args)}}, "gain": 20, "timeout": {{timeout}},
              "txGain": -20, "txFullScale": -20, "level": -60, "maxLevel": -30 {{keys}} }
            """,
            boardTransmits: captured));
}
