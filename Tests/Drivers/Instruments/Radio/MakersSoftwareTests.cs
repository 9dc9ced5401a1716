using System.Diagnostics;
using System.Text.Json.Nodes;
using TestBench.Drivers.Simulators;
using TestBench.Engine.Systems;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Radio;

/// <summary>
/// Debian's SoapySDR modules for HackRF and RTL-SDR and its rtl_tcp, in real time, over the libraries in StandIns. The rigs name
/// the stand-ins' serial numbers, so a real radio on this computer is never used.
/// </summary>
[Category(Needs.OutsideProgram)]
internal sealed class MakersSoftwareTests : IDisposable
{
    private const string Transmitter =
        "not @digital and (@CFM-02 or @CFM-03 or @CFM-04 or @CFM-05 or @CFM-06 or @CFM-07)";

    private const string Receiver = "not @digital and (@CFM-10 or @CFM-11 or @CFM-12 or @CFM-13 or @CFM-14)";
    private const string TooFewBits = "8 bits cannot carry this stimulus";
    private const string RtlModule = """ "driver": "soapy", "args": "driver=rtlsdr,serial=testbench", "sampleRate": "960 kHz" """;

    private const string HackRf = """
        "driver": "soapy", "args": "driver=hackrf,serial=00000000000000000000000054427366",
        "txGain": 47, "txFullScale": -3, "txMinGain": 0, "level": -60, "maxLevel": -5
        """;

    // At the lowest rate a buffer lasts 131 ms and the module's queue 2 s, which outlasts the pauses of a busy computer.
    private const string SlowHackRf = $""" {HackRf}, "sampleRate": "1 MHz" """;

    private const string CleanTransmitter = """
        Scenario: The transmitter
          Given the analyser leaves out 50 symbols at each end
          And 0.3 s of the test pattern "v52"
          When the device transmits it as C4FM
          Then the modulation fidelity is at most 1 %
        """;

    private readonly ScratchFolder _libraries = new();

    // With -ffast-math, older compilers make a library change the arithmetic of the thread that loads it.
    [OneTimeSetUp]
    public void BuildStandIns()
    {
        foreach (string name in new[] { "hackrf", "rtlsdr" })
        {
            string source = Repository.PathOf($"Tests/Drivers/Instruments/Radio/StandIns/{name}.c");
            string library = _libraries.PathOf($"lib{name}.so.0");
            OutsideProgram.Run("cc", "-O2", "-ffast-math", "-Wall", "-Werror", "-shared", "-fPIC", "-o", library, source, "-lm")
                .Succeeded();
        }
    }

    // The second burst is shorter than one of the module's buffers, and the third lies under one step at the rig's gain.
    [Test]
    public void A_HackRF_carries_what_8_bits_can_and_says_so_of_the_rest()
    {
        using var bench = NewBench();

        var results = Run(bench, SlowHackRf, Feature($"""
            {CleanTransmitter}
            {Reception("Short", bits: 1000, "")}
            {Reception("Weak", bits: 2000, "And the channel changes the level by -30 dB")}
            {Reception("Beside a neighbour", bits: 2000, "And a like transmitter 12.5 kHz away is 50 dB stronger")}
            """));

        Assert.That(Verdicts(results), Is.EqualTo(new[] { "pass", "pass", "pass", "not-tested" }), Messages(results));
        Assert.That(results[3].Message, Does.Contain(TooFewBits));
    }

    [Test]
    public void The_RTL_SDR_module_captures()
    {
        using var bench = NewBench();

        var results = Run(bench, RtlModule, Feature(CleanTransmitter));

        Assert.That(Verdicts(results), Is.EqualTo(new[] { "pass" }), Messages(results));
    }

    // At this rate the settling time is shorter than the first buffer, which has the tuning that rtl_tcp started with.
    [Test]
    public void Rtl_tcp_captures()
    {
        using var bench = NewBench();
        using var server = StartRtlTcp(bench);
        string sdr = $""" {RtlTcp(server)}, "sampleRate": "300 kHz", "minSnr": 40 """;

        var results = Run(bench, sdr, Feature(CleanTransmitter));

        Assert.That(Verdicts(results), Is.EqualTo(new[] { "pass" }), Messages(results));
    }

    // Neither program hears of the loss, and the module's time stamps run on without a break.
    [Test]
    public void Buffers_lost_on_the_USB_are_the_benchs_error([Values] bool throughRtlTcp)
    {
        const int LoseEvery = 3;
        using var bench = NewBench();
        using var server = throughRtlTcp ? StartRtlTcp(bench, LoseEvery) : null;
        string sdr = $""" {(server is null ? RtlModule : RtlTcp(server))}, "timeout": 5 """;

        var results = Run(bench, sdr, Feature(CleanTransmitter.Replace("0.3 s", "1 s")), LoseEvery);

        Assert.That(Verdicts(results), Is.EqualTo(new[] { "error" }), Messages(results));
        Assert.That(results[0].Message, Does.Contain("samples were dropped"));
    }

    [Explicit("Takes the air time of every scenario")]
    [Test]
    public void Every_transmitter_requirement_passes([Values("HackRF", "RTL-SDR module", "rtl_tcp")] string through)
    {
        using var bench = NewBench();
        using var server = through == "rtl_tcp" ? StartRtlTcp(bench) : null;
        string sdr = server is not null ? RtlTcp(server) : through == "HackRF" ? HackRf : RtlModule;

        var results = Run(bench, sdr, _ => ["c4fm-cqpsk", "--tags", Transmitter]);

        TestContext.Out.WriteLine($"{through}: {results.Count} scenarios");
        Assert.That(Verdicts(results), Is.Not.Empty.And.All.EqualTo("pass"), Messages(results));
    }

    [Explicit("Takes the air time of every scenario")]
    [Test]
    public void Every_receiver_requirement_that_8_bits_can_carry_passes([Range(1, 4)] int quarter)
    {
        using var bench = NewBench();

        var results = Run(bench, HackRf, _ => ["c4fm-cqpsk", "--tags", Receiver, "--shard", $"{quarter}/4"]);

        TestContext.Out.WriteLine($"{results.Count} scenarios; {Messages(results)}");
        var played = results.Where(result => !result.Message.Contains(TooFewBits) && !result.Message.Contains("silent"));
        Assert.That(Verdicts(played), Is.Not.Empty.And.All.EqualTo("pass"), Messages(results));
    }

    public void Dispose() => _libraries.Dispose();

    private static SimulatedBench NewBench() => new(BuiltInSystems.Catalog) { UsePtys = false };

    private static string Reception(string name, int bits, string channel) => $"""
        Scenario: {name}
          Given {bits} random data bits sent as C4FM
          And the answer may start at any time, and the first 300 and last 50 symbols sent are not judged
          {channel}
          When the device receives the signal
          Then it makes no bit error
        """;

    private static Func<ScratchFolder, string[]> Feature(string scenarios) =>
        scratch => [scratch.Write("air.feature", $"@c4fm-cqpsk\nFeature: Over the air\n{scenarios}\n")];

    private static string RtlTcp(BackgroundProgram server) =>
        $""" "driver": "rtl-tcp", "address": "{server.ListeningAddress()}" """;

    private static string[] Verdicts(IEnumerable<Result> results) => [.. results.Select(result => result.Verdict)];

    private static string Messages(List<Result> results) => string.Join('\n', results.Where(result => result.Verdict != "pass"));

    private BackgroundProgram StartRtlTcp(SimulatedBench bench, int? loseEvery = null)
    {
        var start = new ProcessStartInfo("rtl_tcp", ["-a", "127.0.0.1", "-p", "0", "-d", "testbench"]);
        var server = new BackgroundProgram(OverStandIns(start, bench, loseEvery));
        server.WaitUntil(() => server.ListeningAddress() is not null);
        return server;
    }

    private List<Result> Run(SimulatedBench bench, string sdr, Func<ScratchFolder, string[]> selection, int? loseEvery = null)
    {
        using var scratch = new ScratchFolder();
        string receiving = sdr.Contains("txGain") ? """, "c4fm-cqpsk/rx": { "in": "sdr", "out": "board" }""" : "";
        string patience = sdr.Contains("timeout") ? "" : """, "timeout": 60""";
        scratch.Write("benchrig.json", $$"""
            {
              "equipment": {
                "board": { "driver": "link", "address": "{{bench.BoardSerial}}", "timeout": 60 },
                "sdr": { {{sdr}}, "frequency": "851 MHz", "loss": 20, "gain": 23, "referenceUncertainty": 0.1 {{patience}} }
              },
              "functions": { "c4fm-cqpsk/pattern": "board", "c4fm-cqpsk/tx": { "in": "board", "out": "sdr" } {{receiving}} }
            }
            """);
        var start = TestBenchCli.StartInfo(scratch, ["run", .. selection(scratch), "--out", "out"]);
        var run = OutsideProgram.Run(OverStandIns(start, bench, loseEvery));

        Assert.That(scratch.PathOf("out/run.json"), Does.Exist, run.AllText);
        var scenarios = JsonNode.Parse(File.ReadAllText(scratch.PathOf("out/run.json")))!["scenarios"]!.AsArray();
        return [.. scenarios.Select(entry => new Result($"{entry!["name"]}", $"{entry["verdict"]}", $"{entry["message"]}"))];
    }

    private ProcessStartInfo OverStandIns(ProcessStartInfo start, SimulatedBench bench, int? loseEvery)
    {
        start.Environment["LD_LIBRARY_PATH"] = _libraries.Root;
        start.Environment["TESTBENCH_AIR_PORT"] = bench.Soapy.Split(':')[1];
        if (loseEvery is not null)
        {
            start.Environment["TESTBENCH_LOSE_EVERY"] = $"{loseEvery}";
        }

        return start;
    }

    private sealed record Result(string Name, string Verdict, string Message);
}
