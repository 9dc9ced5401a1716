using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.Bluetooth;

/// <summary>What a device tells of itself through its test interface.</summary>
/// <param name="TransmitOctets">The most that its link layer sends in one packet; null without long packets.</param>
internal sealed record DtmIdentity(string Text, bool Has2M, bool HasStableIndex, int? TransmitOctets, int? ReceiveOctets);

/// <summary>One of the two ways to command Direct Test Mode. A refusal is a <see cref="WrongAnswerException"/>.</summary>
internal interface IDtmProtocol
{
    /// <summary>Ends any test, and leaves the device at its top power.</summary>
    void Reset(CancellationToken cancel);

    DtmIdentity Identify(CancellationToken cancel);

    void StartTransmitter(LeTest test, CancellationToken cancel);

    void StartReceiver(LeTest test, CancellationToken cancel);

    /// <summary>Ends the test, and returns the packets that it has received.</summary>
    int End(CancellationToken cancel);
}

/// <summary>A Bluetooth LE device in Direct Test Mode. It transmits only during a measurement.</summary>
internal sealed class DtmDevice : Instrument, IFunctionDevice
{
    // A test packet's payload stands for the link layer's together with its message integrity check.
    private const int IntegrityCheckOctets = 4;

    private static readonly RigKey[] Settings =
    [
        .. Endpoint.Settings,
        new("startup", "The wait after opening, for a board that restarts then. Default 0."),
        new("powerClass1", "True for a device that may send more than +10 dBm.", SettingType.Flag),
        new("antennaGain", "Of the product's antenna. Default 0 dBi."),
        new("image1M", "The receiver's image frequency less its channel's on the 1M PHY, in whole MHz. Default: none."),
        new("image2M", "The same on the 2M PHY."),
        new("intermodulation", "The distance of the intermodulation test's carrier: 3, 4 or 5 times the bit rate. Default 3."),
        new("txOctets", "The longest payload that it sends, from 37 to 255. Default: what it reports."),
        new("rxOctets", "The longest payload that it receives. Default: what it reports."),
    ];

    private readonly Endpoint _endpoint;
    private readonly Func<IByteChannel, Endpoint, Action<string>, IDtmProtocol> _speak;
    private readonly TimeSpan _startup;
    private readonly int? _statedTransmitOctets;
    private readonly int? _statedReceiveOctets;
    private IByteChannel? _channel;
    private IDtmProtocol? _protocol;
    private LeCapabilities _capabilities;
    private bool _isResetInScenario;
    private bool _mayBeInTest;

    private DtmDevice(RigValue entry, Func<IByteChannel, Endpoint, Action<string>, IDtmProtocol> speak)
    {
        const int LeastSteps = LeCapabilities.LeastIntermodulationSteps;
        const int MostSteps = LeCapabilities.MostIntermodulationSteps;
        _endpoint = Endpoint.From(entry);
        _speak = speak;
        _startup = entry["startup"]?.Duration() ?? TimeSpan.Zero;
        _statedTransmitOctets = entry["txOctets"]?.Integer(LeTest.BasicOctets, LeTest.MostOctets);
        _statedReceiveOctets = entry["rxOctets"]?.Integer(LeTest.BasicOctets, LeTest.MostOctets);
        _capabilities = new LeCapabilities
        {
            IsPowerClass1 = entry["powerClass1"]?.Flag() ?? false,
            AntennaGainDbi = entry["antennaGain"]?.Quantity(-40, 40, "dBi") ?? 0,
            Image1MMHz = ImageMHz(entry["image1M"]),
            Image2MMHz = ImageMHz(entry["image2M"]),
            IntermodulationSteps = entry["intermodulation"]?.Integer(LeastSteps, MostSteps) ?? LeastSteps,
        };
    }

    public static Driver TwoWireDriver { get; } = new(
        "dtm-uart", "A Bluetooth LE device in Direct Test Mode, on the two-wire UART interface.", Settings,
        (entry, _) => new DtmDevice(entry, (channel, endpoint, log) => new TwoWireProtocol(channel, endpoint, log)));

    public static Driver HciDriver { get; } = new(
        "dtm-hci", "A Bluetooth LE controller in Direct Test Mode, by HCI on a UART.", Settings,
        (entry, _) => new DtmDevice(entry, (channel, endpoint, log) => new HciProtocol(channel, endpoint, log)));

    public override bool HasHungUp => _channel?.HasHungUp == true;

    public override string Resource => _endpoint.Name;

    private IDtmProtocol Protocol => _protocol ?? throw new InvalidOperationException("The device is not open.");

    public override string Open(CancellationToken cancel)
    {
        Connect(cancel);
        var identity = Protocol.Identify(cancel);
        _capabilities = _capabilities with
        {
            Has2M = identity.Has2M,
            HasStableIndex = identity.HasStableIndex,
            TransmitOctets = _statedTransmitOctets ?? LongestPayload(identity.TransmitOctets),
            ReceiveOctets = _statedReceiveOctets ?? LongestPayload(identity.ReceiveOctets),
        };
        return $"{identity.Text}; {(identity.Has2M ? "1M and 2M" : "1M only")}, "
            + $"{(identity.HasStableIndex ? "stable" : "standard")} index, "
            + $"sends {_capabilities.TransmitOctets} octets and receives {_capabilities.ReceiveOctets}{Declarations()}";
    }

    public override void BeginScenario() => _isResetInScenario = false;

    public DataStream Call(FunctionCall call, CancellationToken cancel) => call.Function.ShortName == "capabilities"
        ? _capabilities.ToMessage()
        : throw new NotTestedException(
            $"a device in Direct Test Mode cannot answer {call.Function.Name} alone; pair it with an instrument in the rig");

    public void StartTransmitter(LeTest test, CancellationToken cancel)
    {
        PrepareTest(cancel);
        Protocol.StartTransmitter(test, cancel);
    }

    public void StartReceiver(LeTest test, CancellationToken cancel)
    {
        PrepareTest(cancel);
        Protocol.StartReceiver(test, cancel);
    }

    /// <inheritdoc cref="IDtmProtocol.End"/>
    public int End(CancellationToken cancel)
    {
        int received = Protocol.End(cancel);
        _mayBeInTest = false;
        return received;
    }

    public override void EndScenario()
    {
        if (_mayBeInTest)
        {
            Silence();
        }
    }

    public override void Close()
    {
        try
        {
            EndScenario();
        }
        finally
        {
            Disconnect();
        }
    }

    private static int LongestPayload(int? linkOctets) =>
        Math.Clamp((linkOctets ?? 0) + IntegrityCheckOctets, LeTest.BasicOctets, LeTest.MostOctets);

    private static int ImageMHz(RigValue? image)
    {
        const double FarthestHz = LeCapabilities.FarthestImageMHz * 1e6;
        double megahertz = (image?.Quantity(-FarthestHz, FarthestHz, "Hz") ?? 0) / 1e6;
        return double.IsInteger(megahertz)
            ? (int)megahertz
            : throw image!.Error($"'{image.Key}' must be a whole number of MHz, such as \"-2 MHz\"");
    }

    // They ease some limits, so the reports must show them.
    private string Declarations()
    {
        var stated = _capabilities;
        string?[] parts =
        [
            stated.IsPowerClass1 ? "power class 1" : null,
            stated.AntennaGainDbi != 0 ? $"an antenna of {stated.AntennaGainDbi} dBi" : null,
            stated.Image1MMHz != 0 ? $"a 1M image at {stated.Image1MMHz} MHz" : null,
            stated.Image2MMHz != 0 ? $"a 2M image at {stated.Image2MMHz} MHz" : null,
            $"intermodulation at {stated.IntermodulationSteps} steps",
        ];
        return $"; declared with {string.Join(", ", parts.OfType<string>())}";
    }

    // There is no reset between the tests of one scenario, so a count that is not cleared shows.
    private void PrepareTest(CancellationToken cancel)
    {
        if (!_isResetInScenario || _mayBeInTest)
        {
            Protocol.Reset(cancel);
            _isResetInScenario = true;
        }

        _mayBeInTest = true;
    }

    // The old connection may be out of step, so the reset gets a new one.
    private void Silence()
    {
        try
        {
            Connect(CancellationToken.None);
        }
        catch (BenchException e)
        {
            throw new BenchException($"RF may still be on; switch the device off by hand: {e.Message}", e);
        }
    }

    private void Connect(CancellationToken cancel)
    {
        Disconnect();
        _channel = _endpoint.Open(cancel);
        Deadline.Sleep(_startup, cancel);
        if (!_channel.Drain(TimeSpan.FromMilliseconds(20), _endpoint.Timeout, cancel))
        {
            throw BenchException.Timeout($"{_endpoint.Name} sends without being asked; is the test firmware running?");
        }

        _protocol = _speak(_channel, _endpoint, line => Log(line));
        _protocol.Reset(cancel);
        _mayBeInTest = false;
    }

    private void Disconnect()
    {
        _channel?.Dispose();
        _channel = null;
    }
}
