using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Link;

/// <summary>The host's reliable layer: a window of requests, each answered once and in order, by go-back-N.</summary>
/// <param name="retry">The first wait before requests are sent again, beyond their time on the wire.</param>
internal sealed class LinkSession(IByteChannel channel, Endpoint endpoint, TimeSpan retry)
{
    private readonly LinkDeframer _deframer = new();
    private readonly Queue<(LinkFrame Frame, byte[] Wire)> _unanswered = [];
    private readonly byte[] _buffer = new byte[16384];
    private byte _nextSequence;

    public int Window { get; private set; } = 1;

    public int MaxPayloadBytes { get; private set; } = LinkFrame.MinPayloadBytes;

    public int Unanswered => _unanswered.Count;

    /// <summary>Starts afresh, which ends any call on the device, and returns the device's identity.</summary>
    public string Hello(CancellationToken cancel)
    {
        _unanswered.Clear();
        byte[] reply = Exchange(LinkType.Hello, RandomNumberGenerator.GetBytes(4), cancel);
        if (reply.Length < 8 || reply[4] != LinkFrame.Version)
        {
            throw new BenchException(
                $"the device speaks Link version {reply.ElementAtOrDefault(4)}, and this bench {LinkFrame.Version}");
        }

        (Window, MaxPayloadBytes) = (reply[5], BinaryPrimitives.ReadUInt16LittleEndian(reply.AsSpan(6)));
        return Window is >= 1 and <= LinkFrame.MaxWindow && MaxPayloadBytes >= LinkFrame.MinPayloadBytes
            ? Encoding.UTF8.GetString(reply.AsSpan(8))
            : throw new BenchException(
                $"the device offers a window of {Window} and {MaxPayloadBytes}-byte payloads, which Link does not allow");
    }

    public byte[] Exchange(byte type, byte[] payload, CancellationToken cancel)
    {
        Send(type, payload);
        return Receive(cancel);
    }

    /// <summary>Sends zeros, which mean nothing between frames.</summary>
    public void Idle(int bytes) => channel.Write(new byte[bytes]);

    public void Send(byte type, byte[] payload)
    {
        var frame = new LinkFrame(type, _nextSequence++, payload);
        byte[] wire = frame.Encode();
        _unanswered.Enqueue((frame, wire));
        channel.Write(wire);
    }

    /// <summary>The payload of the reply to the oldest unanswered request.</summary>
    public byte[] Receive(CancellationToken cancel)
    {
        var onWire = endpoint.TimeFor((Window + 1) * MaxPayloadBytes);
        var giveUp = new Deadline(endpoint.Timeout + onWire);
        long damagedBefore = _deframer.DamagedBytes;
        long longestWaitTicks = Math.Max(retry.Ticks, endpoint.Timeout.Ticks / 8);
        for (var wait = retry; ; wait = TimeSpan.FromTicks(Math.Min(2 * wait.Ticks, longestWaitTicks)))
        {
            if (AwaitReply(new Deadline(wait + onWire < giveUp.Left ? wait + onWire : giveUp.Left), cancel) is { } reply)
            {
                _unanswered.Dequeue();
                return reply.Type == LinkType.Error ? throw Refusal(reply.Payload) : reply.Payload;
            }

            if (giveUp.Passed)
            {
                long damaged = _deframer.DamagedBytes - damagedBefore;
                throw BenchException.Timeout(
                    $"no Link reply from {endpoint.Name} in {endpoint.Timeout.TotalSeconds} s; " + (damaged > 0
                    ? $"{damaged} bytes came that are no frame, so check the baud rate and the wiring"
                    : "check the power, the wiring and that the firmware runs"));
            }

            foreach (var request in _unanswered)
            {
                channel.Write(request.Wire);
            }
        }
    }

    private static BenchException Refusal(byte[] payload)
    {
        string text = payload.Length > 1 ? $": {Encoding.UTF8.GetString(payload.AsSpan(1))}" : "";
        return new BenchException((LinkError)payload.FirstOrDefault() switch
        {
            LinkError.NoSession => "the device has restarted; look for a brown-out or a watchdog",
            LinkError.UnknownFunction => $"the device lacks this function{text}",
            LinkError.Unsupported => $"the device refuses this call{text}; declare what it supports with 'only' in the rig",
            LinkError.Failed => $"the device reports a failure{text}",
            _ => $"the device did not understand a request{text}",
        });
    }

    private LinkFrame? AwaitReply(Deadline deadline, CancellationToken cancel)
    {
        var request = _unanswered.Peek().Frame;
        for (bool last = false; ;)
        {
            // Anything else is a second copy, a reply that overtook a lost one, our own echo, or left from an earlier session.
            while (_deframer.Frames.TryDequeue(out var frame))
            {
                bool answers = request.Type == LinkType.Hello
                    ? frame.Type == (LinkType.Hello | LinkType.Reply) && frame.Payload.AsSpan().StartsWith(request.Payload)
                    : frame.Type == (request.Type | LinkType.Reply) || frame.Type == LinkType.Error;
                if (answers && frame.Sequence == request.Sequence)
                {
                    return frame;
                }
            }

            if (last)
            {
                return null;
            }

            _deframer.Add(_buffer.AsSpan(0, channel.Read(_buffer, deadline, cancel)));
            last = deadline.Passed;
        }
    }
}
