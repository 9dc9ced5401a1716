using System.Device.Spi;
using System.Text;
using TestBench.Drivers.Instruments.Devices;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.Link;

/// <summary>A device that runs the Link firmware.</summary>
internal sealed class LinkDevice(Endpoint endpoint, TimeSpan retry, bool simulated = false)
    : Instrument, IFunctionDevice, IRadioTransmitter, IRadioReceiver
{
    private const int MostFunctions = 1000;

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

    /// <summary>Null until the device has been reached.</summary>
    public LinkProfile? Profile { get; set; }

    /// <summary>The words in which the samples of the latest call went; null for streams that are no compact samples.</summary>
    public (LinkWord? Input, LinkWord? Output) LatestWords { get; private set; }

    /// <summary>By the rig's baud rate; null for a line that has none.</summary>
    public LineSpeed? StatedSpeed => endpoint.BytesPerSecond is { } speed ? new LineSpeed(speed, TurnSeconds: 0) : null;

    private LinkSession Session => _session ?? throw new InvalidOperationException("The device is not open.");

    public override string Open(CancellationToken cancel)
    {
        _channel = endpoint.Open(cancel);
        _session = new LinkSession(_channel, endpoint, retry);
        string identity = _session.Hello(cancel);
        _mayBeOnAir = false;
        List<string> entries = [];
        while (entries.Count < MostFunctions
            && _session.Exchange(LinkType.List, [(byte)entries.Count, (byte)(entries.Count >> 8)], cancel)
                is { Length: > 0 } name)
        {
            entries.Add(Encoding.UTF8.GetString(name));
        }

        Profile = new LinkProfile(entries, _session.Window, _session.MaxPayloadBytes);
        return identity;
    }

    public override void BeginScenario() => _newScenario = true;

    public bool Offers(DeviceFunction function) => Profile?.Entries.Contains(function.Name) ?? true;

    public LineSpeed MeasureSpeed(CancellationToken cancel)
    {
        // A UART is never quicker than its baud rate, so a little more is scatter. Far more is USB, which ignores that rate.
        var measured = LineSpeed.Measure(Session, cancel);
        bool isScatter = measured.BytesPerSecond / endpoint.BytesPerSecond is > 1 and < 2;
        return isScatter ? measured with { BytesPerSecond = endpoint.BytesPerSecond!.Value } : measured;
    }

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

    private DataStream Decode(byte[] output, FunctionCall call)
    {
        var kind = call.OutputType.Kind;
        if (Profile!.SampleWordsOf(call.Function) is null)
        {
            return DeviceAnswer.Parse(() => LinkStreams.Decode(output, kind, DeviceAnswer.Name));
        }

        LatestWords = LatestWords with { Output = CompactStreams.SampleWordOf(output, kind) };
        return DeviceAnswer.Parse(() => CompactStreams.Decode(output, kind, DeviceAnswer.Name));
    }

    private LinkTransfer Begin(FunctionCall call, CallOptions options, CancellationToken cancel)
    {
        var request = Profile!.Compose(call, options | (_newScenario ? CallOptions.NewScenario : CallOptions.None));
        LatestWords = (request.IsCompact ? CompactStreams.SampleWordOf(request.Input, call.Input.Kind) : null, null);
        Session.Exchange(LinkType.Begin, request.Begin, cancel);
        _newScenario = false;
        return new LinkTransfer(Session, request.Input, endpoint.Timeout);
    }
}
