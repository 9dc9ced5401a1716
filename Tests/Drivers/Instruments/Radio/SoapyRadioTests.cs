using System.Diagnostics;
using System.Runtime.InteropServices;
using TestBench.Cli;
using TestBench.Drivers;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Simulators;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Radio;

/// <summary>The real libSoapySDR, with the module of examples/soapy-module as its radio.</summary>
internal sealed class SoapyRadioTests : IDisposable
{
    private readonly ScratchFolder _module = new();

    [OneTimeSetUp]
    public void BuildModule()
    {
        _module.CopyExample("soapy-module");
        _module.Make();
        NativeLibrary.Load(_module.PathOf("libtestbenchSupport.so")); // a module registers itself as it loads
    }

    // The module's synthesiser lands up to 7 kHz off, which the driver must take out.
    [TestCase(true, 3020)]
    [TestCase(false, 2980)]
    public void A_tone_passes_either_way(bool boardTransmits, double expectedHz)
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };
        using var device = Open(bench, boardTransmits);

        var tone = Tone.Strongest(device.Pass(TestRigs.Tone()).AsSpan(200..2200));

        Assert.That(tone.Frequency * TestRigs.RateHz, Is.EqualTo(expectedHz).Within(0.1));
        Assert.That(tone.Amplitude.Magnitude, Is.EqualTo(1).Within(0.01));
    }

    [TestCase("overflow", true, "overflow")]
    [TestCase("stall", true, "stood still")]
    [TestCase("underflow", false, "underflow")]
    public void A_stream_that_breaks_is_the_benchs_error(string fault, bool boardTransmits, string message)
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };
        using var device = Open(bench, boardTransmits, fault);

        Assert.That(() => device.Pass(TestRigs.Tone(24_000)), Throws.TypeOf<BenchException>().With.Message.Contains(message));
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
                ["SOAPY_SDR_PLUGIN_PATH"] = _module.Root,
                ["DBUS_SYSTEM_BUS_ADDRESS"] = $"unix:path={scratch.PathOf("bus")}",
                ["DOTNET_EnableDiagnostics"] = "0",
            },
        };

        Assert.That(OutsideProgram.Run(start).Succeeded().Output, Does.Contain("Scenarios:    2 pass"));
    }

    public void Dispose() => _module.Dispose();

    private static DeviceUnderTest Open(SimulatedBench bench, bool boardTransmits, string fault = "none") =>
        TestRigs.Open(TestRigs.Split(
        bench.BoardSerial,
        $$"""
        { "driver": "soapy", "args": "driver=testbench,port={{bench.Soapy.Split(':')[1]}},fault={{fault}}",
          "frequency": "851 MHz", "sampleRate": "240 kHz", "gain": 20, "settle": "10 ms",
          "timeout": {{(fault == "stall" ? 0.2 : 60)}},
          "drain": 60, "loss": 20, "txGain": -10, "txFullScale": -10, "level": -60, "maxLevel": -30 }
        """,
        boardTransmits));
}
