using System.Text;
using TestBench.Drivers.Instruments.Consoles;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Instruments.Supplies;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Simulators.Cards;
using TestBench.Drivers.Simulators.Radio;
using TestBench.Drivers.Simulators.Scpi;
using TestBench.Drivers.Simulators.SmartCards;
using TestBench.Drivers.Simulators.Stock;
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
    private readonly Buses _buses = new(line);
    private readonly RfChannel _air = new();

    /// <summary>RF or power was left on, and no failed teardown says so.</summary>
    public bool LeftOnUnsaid { get; private set; }

    private LinkServer Board => new(new SimulatedBoard(TestRigs.Wire) { Antenna = _air }, maxPayloadBytes: 256);

    private string Cable => $"\"frequency\": \"851 MHz\", \"loss\": 20, \"timeout\": \"{timeout}\"";

    public static string Ask(DeviceUnderTest device, string name, string command) => device.Workbench.Commanded(name)
        .Use((target, stop) => string.Join('\n', target.Send(Command.OfText(command), stop).Body), CancellationToken.None);

    /// <param name="target">A driver, and perhaps "on" and its transport.</param>
    public double[] Run(string target) => target.Split(" on ", 2) switch
    {
        ["link", "SPI"] => Link($"\"spi\": \"{Bus(Board.SpiSlave())}\""),
        ["link", var transport] => Link(Stream(transport, Board.Serve)),
        ["raw bytes", var transport] => RawBytes(transport),
        ["console", var transport] => Console(transport),
        ["generator", var bus] => Generator(bus),
        ["analyzer", var bus] => Analyzer(bus),
        ["supply", var bus] => Supply(bus),
        ["meter", var bus] => Meter(bus),
        ["rtl_tcp"] => RtlTcp(),
        ["pn532", "serial"] => Card(card => $"\"driver\": \"pn532\", {Stream("serial", new Pn532Simulator(card).Serve)}"),
        ["pn532", "SPI"] => Card(card => $"\"driver\": \"pn532\", \"spi\": \"{Bus(new Pn532Simulator(card).SpiSlave())}\""),
        ["mfrc522"] => Card(card => $"\"driver\": \"mfrc522\", \"spi\": \"{Bus(new Mfrc522Simulator(card).Transfer)}\""),
        ["APDUs", var reader] => Apdus(reader),
        _ => throw new ArgumentException(target),
    };

    public void Dispose() => _buses.Dispose();

    private static double[] Letters(string text) => [.. text.Select(letter => (double)letter)];

    private DeviceUnderTest OpenAlone(string settings) =>
        TestRigs.Open($$"""{ "equipment": { "it": { {{settings}}, "timeout": "{{timeout}}" } } }""");

    private string Stream(string transport, Service service) => transport switch
    {
        "serial" => $"\"port\": \"{_buses.Pty(line.Before(service))}\", \"baud\": 3000000",
        "a program" => $"\"command\": [\"socat\", \"-t0\", \"-\", \"TCP:{Socket(line.Before(service))}\"]",
        _ => $"\"address\": \"{Socket(line.Before(service))}\"",
    };

    private double[] RawBytes(string transport)
    {
        byte[] data = new SeededRandom(1).Bytes(200);
        string place = Stream(transport, (host, stop) =>
        {
            for (byte[] heard = new byte[data.Length]; host.Fill(heard, TimeSpan.MaxValue, stop);)
            {
                host.Write(heard);
            }
        });
        using var device = TestRigs.Open(
            TestRigs.OneDevice($$"""{ "driver": "serial", {{place}}, "format": "binary", "idle": 1, "timeout": 60 }"""));
        return [.. device.Pass(data)];
    }

    private double[] Console(string transport)
    {
        string place = Stream(transport, (host, stop) =>
        {
            byte[] letter = new byte[1];
            for (int count = 0; host.Fill(letter, TimeSpan.MaxValue, stop);)
            {
                if (letter[0] == '\r')
                {
                    host.Write(Encoding.ASCII.GetBytes($"+COUNT: {1000 + ++count}\r\nOK\r\n"));
                }
            }
        });
        using var device = OpenAlone(
            $$""" "driver": "console", {{place}}, "lineEnd": "\r", "replyEnd": ["OK", "ERROR"], "idle": 0.02 """);
        return Letters(Ask(device, "it", "AT+COUNT?") + Ask(device, "it", "AT+COUNT?"));
    }

    private double[] Supply(string bus)
    {
        var supply = new StockBench(_air).Supply;
        supply.Quirk = quirk;
        using var device = OpenAlone(
            $$""" "driver": "scpi-supply", {{_buses.Place(bus, supply.Serve)}}, "maxVoltage": 4, "settle": 0 """);
        try
        {
            return device.Workbench.Only<ISupply>("supply").Use<double[]>(
                (role, stop) =>
                {
                    role.Give(3.3, stop);
                    return [supply.Number("VOLT"), 1000 * role.MeasureAmperes(stop).Value];
                },
                CancellationToken.None);
        }
        finally
        {
            LeftOnUnsaid = device.Close().Count == 0 && supply.IsOn;
        }
    }

    private double[] Meter(string bus)
    {
        var meter = new StockBench(_air).Meter;
        meter.Quirk = quirk;
        using var device = OpenAlone($"\"driver\": \"scpi\", {_buses.Place(bus, meter.Serve)}");
        return Letters(Ask(device, "it", "MEAS:VOLT?") + Ask(device, "it", "*OPC?"));
    }

    private double[] Apdus(string reader)
    {
        var applet = new SimulatedApplet();
        using var device = OpenAlone(reader switch
        {
            "T=1'" => $"\"driver\": \"t1-spi\", \"spi\": \"{Bus(new SpiElementSimulator(applet).Transfer)}\"",
            "a PN532" => $"\"driver\": \"pn532\", {Stream("serial", new Pn532Simulator(new(true), new(applet)).Serve)}",
            _ => Phoenix(new PhoenixSimulator(applet), protocol: reader),
        });
        byte[] answer = device.Card.Reset(CancellationToken.None).Bytes;
        var selected = device.Card.Exchange(Convert.FromHexString("00A4000C020101"), CancellationToken.None);
        var read = device.Card.Exchange(Convert.FromHexString("00B0000020"), CancellationToken.None);
        return [.. answer, selected.StatusWord, .. read.Data, read.StatusWord];
    }

    private string Phoenix(PhoenixSimulator reader, string protocol)
    {
        string reset = SimulatorBus.Prefix + Socket((client, stop) => SimulatorBus.Serve(client, reader.Control, stop));
        return $$"""
            "driver": "phoenix", "port": "{{_buses.Pty(line.Before(reader.Serve))}}", "reset": "{{reset}}",
            "protocol": "{{protocol}}", "allowance": "{{timeout}}"
            """;
    }

    private double[] Link(string place)
    {
        using var device = TestRigs.Open(
            TestRigs.OneDevice($$"""{ "driver": "link", {{place}}, "timeout": "{{timeout}}", "retry": "{{retry}}" }"""));
        return [.. device.Pass(new SeededRandom(1).Bytes(2000))];
    }

    private double[] Generator(string bus)
    {
        var dialect = bus == "serial" ? GeneratorDialect.RohdeSchwarz : GeneratorDialect.Keysight;
        var generator = new GeneratorSimulator(_air, dialect) { Quirk = quirk };
        generator.LeaveUsed();
        using var device = OpenSplit(
            $$"""
            { "driver": "scpi-generator", {{_buses.Place(bus, generator.Serve)}}, "verify": true,
              "level": -60, "maxLevel": -30, {{Cable}} }
            """,
            boardTransmits: false);
        try
        {
            return [.. Samples.Interleaved(device.Pass(Oscillator.Tone(200, 0.0123))).ToArray()];
        }
        finally
        {
            LeftOnUnsaid = device.Close().Count == 0 && generator.RfOn;
        }
    }

    private double[] Analyzer(string bus)
    {
        var analyzer = new AnalyzerSimulator(_air) { Quirk = quirk, SignalPatience = TimeSpan.FromMinutes(1) };
        using var device = OpenSplit(
            $$"""{ "driver": "scpi-analyzer", {{_buses.Place(bus, analyzer.Serve)}}, "delay": 0, {{Cable}} }""",
            boardTransmits: true);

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
        using var device = OpenAlone(reader(new SimulatedCard(classic: true)));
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

    private string Socket(Service service) => _buses.Socket(service);

    private string Bus(Action<byte[]> slave) =>
        SimulatorBus.Prefix + Socket((client, stop) => SimulatorBus.Serve(client, line.Before(slave), stop));
}
