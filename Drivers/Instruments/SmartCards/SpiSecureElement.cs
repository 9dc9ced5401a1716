using System.Device.Spi;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Engine.Cards;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>A card's chip on SPI, with GlobalPlatform's T=1'. Its interface parameters stand for the answer to reset.</summary>
internal sealed class SpiSecureElement(RigValue entry) : Instrument, ISmartCardReader
{
    private const int InitialIfsc = 8;

    private static readonly TimeSpan WakeUpTime = TimeSpan.FromMilliseconds(25);

    private readonly SpiPort _port = SpiPort.From(entry);
    private readonly double _clockHz = entry["clock"]?.Hertz() ?? 1e6;
    private readonly TimeSpan _timeout = Endpoint.TimeoutOf(entry);
    private readonly TimeSpan _allowance = entry["allowance"]?.Duration() ?? TimeSpan.FromSeconds(1);
    private SpiDevice? _spi;
    private InterfaceParameters? _parameters;

    public static Driver Driver { get; } = new(
        "t1-spi",
        "A secure element on SPI that speaks T=1', for APDUs.",
        [
            SpiPort.Settings[0] with { Required = true },
            SpiPort.Settings[1],
            new("allowance", "Added to the chip's waiting time, for the computer. Default 1 s."),
            ISmartCardReader.LatencyKey,
            Endpoint.TimeoutSetting,
        ],
        (entry, _) => new SpiSecureElement(entry));

    public TimeSpan? Latency { get; } = entry["latency"]?.Duration();

    public override bool Simulated => _port.Simulated;

    public override string Resource => _port.Name;

    public override string Open(CancellationToken cancel)
    {
        _spi = _port.Open(cancel);
        return $"{(Simulated ? $"{SimulatorMark}: " : "")}T=1' on SPI at {_clockHz / 1e6} MHz";
    }

    public ResetAnswer Reset(CancellationToken cancel)
    {
        var protocol = Protocol(parameters: null);
        protocol.Request(T1Block.ResetRequest, [], cancel);
        Deadline.Sleep(WakeUpTime, cancel);
        return _parameters = new InterfaceParameters(protocol.Request(T1Block.ParametersRequest, [], cancel));
    }

    public IApduChannel StartProtocol(CancellationToken cancel)
    {
        var parameters = _parameters ?? throw new InvalidOperationException("The chip has not been reset.");
        if (parameters.Problems is [var problem, ..])
        {
            throw new WrongAnswerException($"the chip's parameters give no protocol to work with: {problem}");
        }

        if (_clockHz > parameters.FastestClockHz)
        {
            throw new BenchException($"the chip takes at most {parameters.FastestClockHz / 1e6} MHz; lower 'clock'");
        }

        var protocol = Protocol(parameters);
        protocol.AnnounceIfsd(cancel);
        return protocol;
    }

    public override void Close()
    {
        _spi?.Dispose();
        (_spi, _parameters) = (null, null);
    }

    private T1Protocol Protocol(InterfaceParameters? parameters)
    {
        var spi = _spi ?? throw new InvalidOperationException("The bus is not open.");
        return new T1Protocol("T=1'", new SpiBlockLine(spi, parameters, _allowance), parameters?.Ifsc ?? InitialIfsc, _timeout);
    }
}
