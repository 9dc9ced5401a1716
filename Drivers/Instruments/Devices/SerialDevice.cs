using System.Buffers;
using TestBench.Drivers.Instruments.Link;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;

namespace TestBench.Drivers.Instruments.Devices;

/// <summary>A device with no protocol: the input goes down the line, and the answer ends when the line falls quiet.</summary>
internal sealed class SerialDevice(Endpoint endpoint, RigValue entry)
    : Instrument, IFunctionDevice, IRadioTransmitter, IRadioReceiver
{
    private static readonly string[] Formats = ["text", "binary", "packed"];

    private readonly TimeSpan _idle = entry["idle"]?.Duration() ?? TimeSpan.FromMilliseconds(200);
    private readonly TimeSpan _startup = entry["startup"]?.Duration() ?? TimeSpan.Zero;
    private readonly string _format = entry["format"]?.Choice(Formats) ?? "text";
    private IByteChannel? _channel;

    public static Driver Driver { get; } = new(
        "serial",
        "Raw bytes on a serial port or a socket, with no framing and no error check.",
        [
            .. Endpoint.Settings,
            new("idle", "The quiet time that ends an answer. Default 200 ms."),
            new("startup", "The wait after opening, for a board that restarts then. Default 0."),
            new("format", "Bits and symbols as text, as bytes and int32, or bits eight to a byte. Default text.")
            {
                Choices = Formats,
            },
        ],
        (entry, _) => new SerialDevice(Endpoint.From(entry), entry));

    public override bool HasHungUp => _channel?.HasHungUp == true;

    public override string Resource => endpoint.Name;

    private IByteChannel Channel => _channel ?? throw new InvalidOperationException("The device is not open.");

    public override string Open(CancellationToken cancel)
    {
        _channel = endpoint.Open(cancel);
        Deadline.Sleep(_startup, cancel);
        DropInput(_idle, cancel);
        return $"raw bytes on {endpoint.Name}";
    }

    public override bool Carries(string parameter) => false;

    public DataStream Call(FunctionCall call, CancellationToken cancel) => Receive(call, stop => Send(call, stop), cancel);

    public void Transmit(FunctionCall call, CancellationToken cancel) => Send(call, cancel);

    public DataStream Receive(FunctionCall call, Action<CancellationToken> play, CancellationToken cancel)
    {
        DropInput(TimeSpan.Zero, cancel);
        play(cancel);
        var answer = new ArrayBufferWriter<byte>();

        // A write returns when the system has the bytes, which is before the device has.
        var deadline = new Deadline(endpoint.Timeout + endpoint.TimeFor(Math.Min(Encode(call.Input).Length, 8192)));
        var wait = deadline;
        while (Channel.Read(answer.GetSpan(4096), wait, cancel) is > 0 and var count)
        {
            answer.Advance(count);
            wait = new Deadline(_idle);
            if (deadline.Passed)
            {
                throw BenchException.Timeout(
                    $"the answer on {endpoint.Name} has not ended after {endpoint.Timeout.TotalSeconds} s");
            }
        }

        return answer.WrittenCount > 0
            ? DeviceAnswer.Parse(() => Decode(answer.WrittenSpan.ToArray(), call.OutputType.Kind))
            : throw BenchException.Timeout($"no answer on {endpoint.Name} in {endpoint.Timeout.TotalSeconds} s");
    }

    public override void Close()
    {
        _channel?.Dispose();
        _channel = null;
    }

    private void DropInput(TimeSpan quiet, CancellationToken cancel)
    {
        if (!Channel.Drain(quiet, endpoint.Timeout, cancel))
        {
            throw BenchException.Timeout($"{endpoint.Name} sends without being asked and never falls quiet");
        }
    }

    private void Send(FunctionCall call, CancellationToken cancel)
    {
        if (_format == "packed" && call.Input is BitStream { Length: var bits } && bits % 8 != 0)
        {
            throw new NotTestedException($"the format 'packed' carries whole bytes, and this scenario sends {bits} bits");
        }

        foreach (byte[] piece in Encode(call.Input).Chunk(1024))
        {
            cancel.ThrowIfCancellationRequested();
            Channel.Write(piece);
        }
    }

    private byte[] Encode(DataStream input) => (_format, input) switch
    {
        ("text", _) => StreamFile.Encode(input),
        ("packed", BitStream s) => Bits.ToBytes(s.Bits),
        _ => LinkStreams.Encode(input),
    };

    private DataStream Decode(byte[] answer, StreamKind kind) => (_format, kind) switch
    {
        ("text", _) => StreamFile.Decode(answer, kind, DeviceAnswer.Name),
        ("packed", StreamKind.Bits) => new BitStream(Bits.FromBytes(answer)),
        _ => LinkStreams.Decode(answer, kind, DeviceAnswer.Name),
    };
}
