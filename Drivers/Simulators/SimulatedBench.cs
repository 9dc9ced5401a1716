using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Simulators.AudioDevices;
using TestBench.Drivers.Simulators.Bluetooth;
using TestBench.Drivers.Simulators.Cards;
using TestBench.Drivers.Simulators.Radio;
using TestBench.Drivers.Simulators.Scpi;
using TestBench.Drivers.Simulators.SmartCards;
using TestBench.Drivers.Simulators.Stock;
using TestBench.Drivers.Transports;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Cards;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Simulators;

/// <summary>
/// All simulated equipment round one board, one RF channel and one card. Each port opens when it is first asked for.
/// </summary>
internal sealed class SimulatedBench : IDisposable
{
    /// <summary>The board restarts while this GPIO line is low. Its mode pins are the lines that follow.</summary>
    public const int ResetLine = 0;

    private readonly Dictionary<string, SimulatorPort> _ports = [];
    private readonly bool[] _lines = new bool[256];
    private readonly RfChannel _air;
    private readonly Lazy<BluetoothBench> _bluetooth;
    private readonly Lazy<PhoenixSimulator> _referenceCardReader;
    private StockBench? _stock;

    public SimulatedBench(FunctionCatalog catalog, RfChannel? air = null, string? fault = null, GeneratorDialect? dialect = null)
    {
        _air = air ?? new RfChannel();
        Link = new LinkServer(new SimulatedBoard(catalog, fault) { Antenna = _air, ModePin = n => _lines[ResetLine + 1 + n] });
        Generator = new GeneratorSimulator(_air, dialect ?? GeneratorDialect.RohdeSchwarz);
        Generator.LeaveUsed();
        Analyzer = new AnalyzerSimulator(_air);
        _bluetooth = new(() => new BluetoothBench(LeRadioOf(catalog, fault), _air, dialect ?? GeneratorDialect.RohdeSchwarz));
        _referenceCardReader = new(() => new PhoenixSimulator(new SimulatedApplet()) { Chip = ChipOf(catalog, fault) });
        Tnc = new TncSimulator(catalog, fault);
        Dtmf = new DtmfSimulator(catalog, fault);
        Decoder = new DtmfSimulator(catalog, fault);
    }

    /// <summary>Serial equipment is on ptys, or else on loopback ports as behind a serial server.</summary>
    public bool UsePtys { get; init; } = OperatingSystem.IsLinux();

    public SimulatedCard Card { get; init; } = new(classic: true);

    public RfChannel Air => _air;

    public LinkServer Link { get; }

    public GeneratorSimulator Generator { get; }

    public AnalyzerSimulator Analyzer { get; }

    public StockBench Stock
    {
        get => _stock ??= new StockBench(_air);
        init => _stock = value;
    }

    public string StockConsole => Serial("stock radio", Stock.Console.Serve);

    public string SupplySocket => Socket("its supply", Stock.Supply.Serve);

    public string MeterSocket => Socket("its meter", Stock.Meter.Serve);

    public string StockAnalyzerSocket => Socket("its analyzer", Stock.Analyzer.Serve);

    public BluetoothBench Bluetooth => _bluetooth.Value;

    public string LeTwoWire => Serial("Bluetooth LE, two-wire", new TwoWireSimulator(Bluetooth.Radio).Serve);

    public string LeHci => Serial("Bluetooth LE, HCI", new HciSimulator(Bluetooth.Radio).Serve);

    public string LeSoapy => Socket("its SDR", Bluetooth.Sdr.Serve);

    public string LeAnalyzerSocket => Socket("its 2.4 GHz analyzer", Bluetooth.Analyzer.Serve);

    public string LeGeneratorSocket => Socket("its generator", Bluetooth.Generator.Serve);

    public string LeInterfererSocket => Socket("its interferer", Bluetooth.Interferer.Serve);

    public string BoardSerial => Serial("board", Link.Serve);

    public string BoardSpi => Bus("board on SPI", Link.SpiSlave);

    public string Gpio => Bus("GPIO", () => SetLine);

    public TncSimulator Tnc { get; }

    public string TncSerial => Serial("KISS TNC", Tnc.Serve);

    public string TncSound => SimulatorBus.Prefix + Socket("the TNC's sound card", Tnc.Cable.Serve);

    public DtmfSimulator Dtmf { get; }

    public string DtmfSerial => Serial("DTMF board", Dtmf.Serve);

    public string DtmfSound => SimulatorBus.Prefix + Socket("the DTMF board's sound card", Dtmf.Cable.Serve);

    public DtmfSimulator Decoder { get; }

    public string DecoderPins => Bus("DTMF decoder", () => Decoder.ReadPin);

    public string DecoderSound => SimulatorBus.Prefix + Socket("the decoder's sound card", Decoder.Cable.Serve);

    public string GeneratorSocket => Socket("generator", Generator.Serve);

    public string AnalyzerSocket => Socket("analyzer", Analyzer.Serve);

    public string RtlTcp => Socket("rtl_tcp", new RtlTcpSimulator(_air).Serve);

    public string Soapy => Socket("SoapySDR radio", new SoapySimulator(_air).Serve);

    public string Pn532Serial => Serial("PN532", new Pn532Simulator(Card).Serve);

    public string Pn532Spi => Bus("PN532 on SPI", new Pn532Simulator(Card).SpiSlave);

    public string Mfrc522Spi => Bus("MFRC522", () => new Mfrc522Simulator(Card).Transfer);

    /// <summary>The one IC card behind every reader of APDUs.</summary>
    public SimulatedApplet Applet { get; init; } = new();

    public PhoenixSimulator Phoenix => field ??= new(Applet);

    public string PhoenixSerial => Serial("raw card reader", Phoenix.Serve);

    public string PhoenixReset => Bus("its reset line", () => Phoenix.Control);

    public string ReferenceCardSerial => Serial("raw reader with the reference card", _referenceCardReader.Value.Serve);

    public string ReferenceCardReset => Bus("the reference card's reset line", () => _referenceCardReader.Value.Control);

    public string SecureElementSpi => Bus("secure element", () => new SpiElementSimulator(Applet).Transfer);

    public string Pn532ApduSerial => Serial("PN532 with an IC card", new Pn532Simulator(Card, new(Applet)).Serve);

    /// <summary>What is being served, and where.</summary>
    public IEnumerable<(string Name, string Address)> Ports => _ports.Select(port => (port.Key, port.Value.Address));

    public void Dispose()
    {
        foreach (var port in _ports.Values)
        {
            port.Dispose();
        }
    }

    // Only a seeded fault is a part of the radio. The others spoil a function's answer, which this device never gives.
    private static ILeRadio LeRadioOf(FunctionCatalog catalog, string? fault)
    {
        var system = catalog.Systems.First(each => each.CreateReference() is ILeRadio);
        return catalog.CreateModem(system.Id, fault) as ILeRadio ?? (ILeRadio)system.CreateReference();
    }

    // A fault that spoils the answers of functions has no characters to send, so it leaves the card sound.
    private static ICardChip? ChipOf(FunctionCatalog catalog, string? fault) =>
        catalog.Ids.Contains(CardFunctionNames.Suite) && catalog.System(CardFunctionNames.Suite) is var cards
            ? catalog.CreateModem(cards.Id, fault) as ICardChip ?? cards.CreateReference() as ICardChip
            : null;

    private string Socket(string name, Service service) => Port(name, () => SimulatorPort.Loopback(service));

    private string Serial(string name, Service service) =>
        UsePtys ? Port(name, () => SimulatorPort.Pty(service)) : Socket(name, service);

    private string Bus(string name, Func<Action<byte[]>> slave) =>
        SimulatorBus.Prefix + Socket(name, (client, stop) => SimulatorBus.Serve(client, slave(), stop));

    private string Port(string name, Func<SimulatorPort> open) =>
        (_ports.GetValueOrDefault(name) ?? (_ports[name] = open())).Address;

    private void SetLine(byte[] write)
    {
        if (write is [var line, var level])
        {
            _lines[line] = level == 1;
            if (line == ResetLine && level == 0)
            {
                Link.Restart();
            }
        }
    }
}
