using System.Device.Spi;
using System.Text;
using TestBench.Drivers.Instruments.Devices;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Instruments.Link;

/// <summary>A device that runs the Link firmware.</summary>
internal sealed class LinkDevice(Endpoint endpoint, TimeSpan retry, bool simulated = false)
    : Instrument, IFunctionDevice, IRadioTransmitter, IRadioReceiver
{
    private const int MostFunctions = 1000;

    private readonly List<string> _functions = [];
    private IByteChannel? _channel;
    private LinkSession? _session;
    private bool _newScenario = true;
    private bool _mayBeOnAir;

    public static Driver Driver { get; } = new(
        "link",
        "A device that runs the Link firmware, on a serial port, TCP or SPI.",
        [
            .. Endpoint.Settings,
            .. SpiPort.Settings,
            new("mode", "The SPI mode, 0 to 3. Default 0."),
            new("retry", "The first wait before a request is sent again. Default 250 ms."),
        ],
        (entry, _) => From(entry));

    public override bool Simulated => simulated;

    public override bool HasHungUp => _channel?.HasHungUp == true;

    public override string Resource => endpoint.Name;

    private LinkSession Session => _session ?? throw new InvalidOperationException("The device is not open.");

    public override string Open(CancellationToken cancel)
    {
        _channel = endpoint.Open(cancel);
        _session = new LinkSession(_channel, endpoint, retry);
        string identity = _session.Hello(cancel);
        _mayBeOnAir = false;
        _functions.Clear();
        while (_functions.Count < MostFunctions
            && _session.Exchange(LinkType.List, [(byte)_functions.Count, (byte)(_functions.Count >> 8)], cancel)
                is { Length: > 0 } name)
        {
            _functions.Add(Encoding.UTF8.GetString(name));
        }

        return identity;
    }

    public override void BeginScenario() => _newScenario = true;

    public bool Offers(DeviceFunction function) => _functions.Contains(function.Name);

    public DataStream Call(FunctionCall call, CancellationToken cancel) =>
        Decode(Begin(call, CallOptions.None, cancel).Run(() => true, cancel).ToArray(), call);

    public void Transmit(FunctionCall call, CancellationToken cancel)
    {
        _mayBeOnAir = true;
        Begin(call, CallOptions.ToAntenna, cancel).Run(() => true, cancel);
        _mayBeOnAir = false;
    }

    public DataStream Receive(FunctionCall call, Action<CancellationToken> play, CancellationToken cancel)
    {
        var transfer = Begin(call, CallOptions.FromAntenna, cancel);
        return Decode(
            Background.Beside(play, (playing, stop) => transfer.Run(() => playing.IsCompleted, stop).ToArray(), cancel), call);
    }

    public override void Close()
    {
        try
        {
            if (_mayBeOnAir)
            {
                _session?.Hello(CancellationToken.None);
                _mayBeOnAir = false;
            }
        }
        catch (BenchException e)
        {
            throw new BenchException($"the device may still be transmitting: {e.Message}", e);
        }
        finally
        {
            _channel?.Dispose();
            (_channel, _session) = (null, null);
        }
    }

    private static LinkDevice From(RigValue entry)
    {
        var retry = TimeSpan.FromSeconds(entry["retry"]?.Quantity(0.001, 3600, "s") ?? 0.25);
        if (entry.OneOf("port", "address", "spi").Key != "spi")
        {
            return new LinkDevice(Endpoint.From(entry), retry);
        }

        var spi = SpiPort.From(entry, (SpiMode)(entry["mode"]?.Integer(0, 3) ?? 0));
        return new LinkDevice(
            new Endpoint(spi.Name, Endpoint.TimeoutOf(entry), cancel => new SpiChannel(spi.Open(cancel))), retry, spi.Simulated);
    }

    private static DataStream Decode(byte[] output, FunctionCall call) =>
        DeviceAnswer.Parse(() => LinkStreams.Decode(output, call.OutputType.Kind, DeviceAnswer.Name));

    private LinkTransfer Begin(FunctionCall call, CallOptions options, CancellationToken cancel)
    {
        byte[] input = options == CallOptions.FromAntenna ? [] : LinkStreams.Encode(call.Input);
        List<string> fields = [call.Function.Name, .. call.Arguments.Names.Select(name => $"{name}={call.Arguments.Text(name)}")];
        if (Placeholders.RateOf(call.Input) is { } rateHz)
        {
            fields.Add($"@rate={rateHz}");
        }

        options |= _newScenario ? CallOptions.NewScenario : CallOptions.None;
        byte[] Compose(IEnumerable<string> texts) =>
            LinkFrame.Compose((byte)options, input.Length, Encoding.UTF8.GetBytes(string.Join('\0', texts) + '\0'));

        // A device that has room only for the parameters does without the stream types.
        byte[] withTypes = Compose([.. fields, $"@in={call.Input.Kind.Word()}", $"@out={call.OutputType.Kind.Word()}"]);
        byte[] payload = withTypes.Length <= Session.MaxPayloadBytes ? withTypes : Compose(fields);
        if (payload.Length > Session.MaxPayloadBytes)
        {
            throw new BenchException($"the parameters of {call.Function.Name} need {payload.Length} bytes, and the device takes "
                + $"{Session.MaxPayloadBytes}; raise TBL_MAX_PAYLOAD in its firmware");
        }

        Session.Exchange(LinkType.Begin, payload, cancel);
        _newScenario = false;
        return new LinkTransfer(Session, input, endpoint.Timeout);
    }
}
