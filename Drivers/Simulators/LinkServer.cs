using System.Buffers;
using System.Buffers.Binary;
using System.Text;
using TestBench.Drivers.Instruments.Link;
using TestBench.Drivers.Transports;
using TestBench.Engine;

namespace TestBench.Drivers.Simulators;

/// <summary>The device side of the Link protocol (docs/link.md), in front of a simulated board.</summary>
internal sealed class LinkServer(SimulatedBoard board, int maxPayloadBytes = 16384, int window = 4)
{
    private readonly Lock _busy = new();
    private readonly Dictionary<byte, byte[]> _replies = [];
    private readonly ArrayBufferWriter<byte> _input = new();
    private bool _inSession;
    private byte _expected;
    private Func<byte[], byte[]>? _running;
    private ReadOnlyMemory<byte>? _output;

    /// <summary>Serves a serial line or a socket.</summary>
    public void Serve(IByteChannel client, CancellationToken stop)
    {
        var deframer = new LinkDeframer();
        byte[] buffer = new byte[65536];
        while (true)
        {
            deframer.Add(buffer.AsSpan(0, client.Read(buffer, new Deadline(TimeSpan.MaxValue), stop)));
            while (deframer.Frames.TryDequeue(out var request))
            {
                client.Write(Answer(request));
            }
        }
    }

    /// <summary>The board as an SPI slave: each transfer is overwritten with what the board shifts out meanwhile.</summary>
    public Action<byte[]> SpiSlave()
    {
        var (deframer, pending) = (new LinkDeframer(), new ByteQueue());
        return transfer =>
        {
            deframer.Add(transfer);
            Array.Clear(transfer);
            for (int at = 0; at < transfer.Length && pending.Take(transfer.AsSpan(at), TimeSpan.Zero) is > 0 and var count;)
            {
                at += count;
            }

            while (deframer.Frames.TryDequeue(out var request))
            {
                pending.Add(Answer(request));
            }
        };
    }

    /// <summary>What a reset or a brown-out does.</summary>
    public void Restart()
    {
        lock (_busy)
        {
            Abandon();
            _inSession = false;
        }
    }

    private static byte[] Refusal(LinkError error, string text = "") =>
        [LinkType.Error, (byte)error, .. Encoding.UTF8.GetBytes(text)];

    private byte[] Answer(LinkFrame request)
    {
        lock (_busy)
        {
            if (request.Type >= LinkType.Reply || request.Payload.Length > maxPayloadBytes)
            {
                return [];
            }

            if (request.Type != LinkType.Hello && _inSession && request.Sequence != _expected)
            {
                return _replies.GetValueOrDefault(request.Sequence, []);
            }

            byte[] reply = Execute(request);
            _expected = (byte)(request.Sequence + 1);
            _replies.Remove((byte)(request.Sequence - window));
            return _replies[request.Sequence] =
                new LinkFrame(reply[0], request.Sequence, reply[1..Math.Min(reply.Length, maxPayloadBytes + 1)]).Encode();
        }
    }

    // The reply's type, then its payload.
    private byte[] Execute(LinkFrame request)
    {
        byte type = (byte)(request.Type | LinkType.Reply);
        try
        {
            return (request.Type, request.Payload) switch
            {
                (LinkType.Hello, { Length: >= 4 } nonce) => [type, .. Hello(nonce)],
                _ when !_inSession => Refusal(LinkError.NoSession),
                (LinkType.List, [var low, var high]) =>
                    [type, .. Encoding.UTF8.GetBytes(board.Entries.ElementAtOrDefault(low | (high << 8)) ?? "")],
                (LinkType.Begin, [_, _, _, _, _, .., 0]) => Begin(request.Payload) ?? [type],
                (LinkType.Data, { Length: >= LinkFrame.DataHeaderBytes }) when _running is not null =>
                    [type, .. Data(request.Payload)],
                _ => Refusal(LinkError.BadRequest),
            };
        }
        catch (InputException e)
        {
            Abandon();
            return Refusal(request.Type == LinkType.Begin ? LinkError.Unsupported : LinkError.Failed, e.Message);
        }
    }

    private byte[] Hello(byte[] nonce)
    {
        Abandon();
        _inSession = true;
        _replies.Clear();
        return
        [
            .. nonce[..4], LinkFrame.Version, (byte)window, (byte)maxPayloadBytes, (byte)(maxPayloadBytes >> 8),
            .. Encoding.UTF8.GetBytes(board.Identity),
        ];
    }

    private byte[]? Begin(byte[] payload)
    {
        Abandon();
        string[] fields = Encoding.UTF8.GetString(payload[LinkFrame.DataHeaderBytes..^1]).Split('\0');
        if (!board.Functions.Contains(fields[0]))
        {
            return Refusal(LinkError.UnknownFunction, fields[0]);
        }

        var settings = fields.Skip(1).Select(field => field.Split('=', 2)).Select(pair => KeyValuePair.Create(pair[0], pair[^1]));
        _running = board.Begin(fields[0], [.. settings], (CallOptions)payload[0]);
        return null;
    }

    private byte[] Data(byte[] payload)
    {
        long known = (long)_input.WrittenCount - BinaryPrimitives.ReadUInt32LittleEndian(payload.AsSpan(1));
        if (_output is null && known >= 0 && known <= payload.Length - LinkFrame.DataHeaderBytes)
        {
            _input.Write(payload.AsSpan(LinkFrame.DataHeaderBytes + (int)known));
            if ((payload[0] & 1) == 1)
            {
                _output = _running!(_input.WrittenSpan.ToArray());
            }
        }

        var left = _output.GetValueOrDefault();
        int count = Math.Min(left.Length, maxPayloadBytes - LinkFrame.DataHeaderBytes);
        _output = _output?[count..];
        bool done = _output is { IsEmpty: true } && !board.IsTransmitting;
        return LinkFrame.Compose(done ? (byte)1 : (byte)0, _input.WrittenCount, left.Span[..count]);
    }

    private void Abandon()
    {
        board.Stop();
        _input.ResetWrittenCount();
        (_running, _output) = (null, null);
    }
}
