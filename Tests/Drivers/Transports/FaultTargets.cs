using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Simulators.Cards;
using TestBench.Drivers.Simulators.Radio;
using TestBench.Drivers.Simulators.Scpi;
using TestBench.Drivers.Transports;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Transports;

/// <summary>One job for each driver, on a simulator behind a faulty line. A job returns what a scenario would judge.</summary>
/// <param name="quirk">Changes the replies of an SCPI instrument.</param>
/// <param name="retry">Link's first wait before it sends again.</param>
internal sealed class FaultTargets(FaultyLine line, Func<string, byte[], byte[]> quirk, string timeout, string retry)
    : IDisposable
{
    private readonly List<IDisposable> _resources = [];
    private readonly RfChannel _air = new();

    /// <summary>RF was left on, and no failed teardown says so.</summary>
    public bool LeftRfOnUnsaid { get; private set; }

    private LinkServer Board => new(new SimulatedBoard(TestRigs.Wire) { Antenna = _air }, maxPayloadBytes: 256);

    private string Cable => $"\"frequency\": \"851 MHz\", \"loss\": 20, \"timeout\": \"{timeout}\"";

    public double[] Run(string target) => target switch
    {
        "link on TCP" => Link($"\"address\": \"{Socket(line.Before(Board.Serve))}\""),
        "link on serial" => Link($"\"port\": \"{Pty(line.Before(Board.Serve))}\", \"baud\": 3000000"),
        "link on SPI" => Link($"\"spi\": \"{Bus(Board.SpiSlave())}\""),
        "generator" => Generator(),
        "analyzer" => Analyzer(),
        "rtl_tcp" => RtlTcp(),
        "pn532" =>
            Card(card =>
                $"\"driver\": \"pn532\", \"baud\": 3000000, \"port\": \"{Pty(line.Before(new Pn532Simulator(card).Serve))}\""),
        "mfrc522" => Card(card => $"\"driver\": \"mfrc522\", \"spi\": \"{Bus(new Mfrc522Simulator(card).Transfer)}\""),
        _ => throw new ArgumentException(target),
    };

    public void Dispose() => _resources.ForEach(resource => resource.Dispose());

    private double[] Link(string place)
    {
        using var device = TestRigs.Open(
            TestRigs.OneDevice($$"""{ "driver": "link", {{place}}, "timeout": "{{timeout}}", "retry": "{{retry}}" }"""));
        return [.. device.Pass(new SeededRandom(1).Bytes(2000))];
    }

    private double[] Generator()
    {
        var generator = new GeneratorSimulator(_air, GeneratorDialect.RohdeSchwarz) { Quirk = quirk };
        string port = Pty(line.Before(generator.Serve));
        using var device = OpenSplit(
            $$"""
            { "driver": "scpi-generator", "address": "ASRL{{port}}::INSTR", "baud": 3000000,
              "level": -60, "maxLevel": -30, {{Cable}} }
            """,
            boardTransmits: false);
        try
        {
            return [.. Samples.Interleaved(device.Pass(Oscillator.Tone(200, 0.0123))).ToArray()];
        }
        finally
        {
            LeftRfOnUnsaid = device.Close().Count == 0 && generator.RfOn;
        }
    }

    private double[] Analyzer()
    {
        string address = Socket(
            line.Before(new AnalyzerSimulator(_air) { Quirk = quirk, SignalPatience = TimeSpan.FromMinutes(1) }.Serve));
        using var device = OpenSplit(
            $$"""{ "driver": "scpi-analyzer", "address": "{{address}}", "delay": 0, {{Cable}} }""", boardTransmits: true);

        // A slow signal, which lasts a minute with few samples.
        var call = TestRigs.CallWith(new IqStream(Oscillator.Tone(1200, 0.1), SampleRateHz: 20));
        return device.Sweep(call, spanHz: 100, resolutionHz: 2, CancellationToken.None).LevelsDbm;
    }

    private double[] RtlTcp()
    {
        string address = Socket(line.Before(new RtlTcpSimulator(_air).Serve));
        using var device = OpenSplit(
            $$"""
            { "driver": "rtl-tcp", "address": "{{address}}", "sampleRate": 240000,
              "gain": 20, "settle": 0, "minSnr": 30, {{Cable}} }
            """,
            boardTransmits: true);

        // The phase of a capture is chance; the step from one sample to the next is not.
        var z = device.Pass(TestRigs.Tone(300));
        return [.. Enumerable.Range(20, 250).Select(n => z[n] * z[n - 1].Conjugate())
            .SelectMany(step => new double[] { step.Real, step.Imaginary })];
    }

    private double[] Card(Func<SimulatedCard, string> reader)
    {
        using var device = TestRigs.Open(
            $$"""{ "equipment": { "reader": { {{reader(new SimulatedCard(classic: true))}}, "timeout": "{{timeout}}" } } }""");
        return device.UseCardReader<double[]>(
            (chip, stop) =>
            [
                .. chip.ReadUid(stop) ?? [],
                chip.Write(4, new SeededRandom(1).Bytes(16), stop) ? 1 : 0,
                .. chip.Read(4, stop)?.Data ?? [],
            ],
            CancellationToken.None);
    }

    private DeviceUnderTest OpenSplit(string instrument, bool boardTransmits) =>
        TestRigs.Open(TestRigs.Split(Socket(Board.Serve), instrument, boardTransmits));

    private string Socket(Service service) => Keep(SimulatorPort.Loopback(service)).Address;

    private string Bus(Action<byte[]> slave) =>
        SimulatorBus.Prefix + Socket((client, stop) => SimulatorBus.Serve(client, line.Before(slave), stop));

    // The handle keeps an unplugged pty's number from going to another test, which the driver would then reopen.
    private string Pty(Service service)
    {
        string path = Keep(SimulatorPort.Pty(service)).Address;
        Keep(File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite));
        return path;
    }

    private T Keep<T>(T resource)
        where T : IDisposable
    {
        _resources.Add(resource);
        return resource;
    }
}
