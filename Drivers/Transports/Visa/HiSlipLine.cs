using System.Buffers.Binary;
using System.Text;

namespace TestBench.Drivers.Transports.Visa;

/// <summary>A HiSLIP 1.0 session, in the mode that the instrument prefers. Its second connection only has to exist.</summary>
internal sealed class HiSlipLine(IByteChannel synchronous, TcpAddress address, TimeSpan timeout) : IMessageLine
{
    public const int UsualPort = 4880;

    private const uint VersionAndVendor = 0x0100_5442; // 1.0, "TB"
    private const uint FirstMessageId = 0xFFFF_FF00, AnyMessageId = 0xFFFF_FFFF;
    private const int LargestPieceBytes = 1 << 20;

    private TcpChannel? _asynchronous;
    private uint _latestId = FirstMessageId - 2;
    private bool _isOverlapped;
    private bool _hasTakenReply;
    private int _pieceBytes;

    public bool HasHungUp => synchronous.HasHungUp || _asynchronous?.HasHungUp == true;

    /// <param name="device">Such as hislip0.</param>
    public static HiSlipLine Open(TcpAddress address, string device, TimeSpan timeout, CancellationToken cancel) =>
        Messages.Started(
            new HiSlipLine(TcpChannel.Connect(address, timeout, cancel), address, timeout), line => line.Start(device, cancel));

    public void Send(byte[] message, CancellationToken cancel)
    {
        // A new session has no unfinished command for a bare line feed to end.
        for (int sent = 0; sent < message.Length && message is not [(byte)'\n']; sent += _pieceBytes)
        {
            cancel.ThrowIfCancellationRequested();
            int end = Math.Min(sent + _pieceBytes, message.Length);
            var type = end == message.Length ? HiSlipType.DataEnd : HiSlipType.Data;

            // Unless it is told that its last reply has been read, the instrument reports an interrupted query.
            byte control = _hasTakenReply ? (byte)1 : (byte)0;
            _hasTakenReply = false;
            _latestId += 2;
            new HiSlipMessage(type, control, _latestId, message[sent..end]).Send(synchronous);
        }
    }

    public byte[] Receive(TimeSpan patience, CancellationToken cancel)
    {
        List<byte> reply = [];
        var silence = new Deadline(patience);
        while (!silence.Passed && Next(synchronous, patience, cancel) is { } message)
        {
            // In overlapped mode the instrument numbers its replies by itself.
            bool isOurs = _isOverlapped || message.Parameter == _latestId || message.Parameter == AnyMessageId;
            if (message.Type is not (HiSlipType.Data or HiSlipType.DataEnd) || !isOurs)
            {
                reply.Clear();
                continue;
            }

            Messages.Append(reply, message.Payload);
            if (message.Type == HiSlipType.DataEnd)
            {
                _hasTakenReply = true;
                return Messages.Terminated(reply);
            }

            silence = message.Payload.Length > 0 ? new Deadline(patience) : silence;
        }

        return [];
    }

    public void Dispose()
    {
        synchronous.Dispose();
        _asynchronous?.Dispose();
    }

    private void Start(string device, CancellationToken cancel)
    {
        new HiSlipMessage(HiSlipType.Initialize, 0, VersionAndVendor, Encoding.ASCII.GetBytes(device)).Send(synchronous);
        var greeting = Expect(synchronous, HiSlipType.InitializeResponse, cancel);
        _isOverlapped = (greeting.Control & 1) != 0;
        ushort session = (ushort)greeting.Parameter;

        _asynchronous = TcpChannel.Connect(address, timeout, cancel);
        new HiSlipMessage(HiSlipType.AsyncInitialize, 0, session, []).Send(_asynchronous);
        Expect(_asynchronous, HiSlipType.AsyncInitializeResponse, cancel);

        new HiSlipMessage(HiSlipType.AsyncMaximumMessageSize, 0, 0, HiSlipMessage.Size(LargestPieceBytes)).Send(_asynchronous);
        byte[] size = Expect(_asynchronous, HiSlipType.AsyncMaximumMessageSizeResponse, cancel).Payload;
        if (!BinaryPrimitives.TryReadUInt64BigEndian(size, out ulong largestBytes) || largestBytes <= HiSlipMessage.HeaderBytes)
        {
            throw new BenchException($"{address} gives no usable size for a HiSLIP message");
        }

        _pieceBytes = (int)Math.Min(largestBytes, LargestPieceBytes) - HiSlipMessage.HeaderBytes;
    }

    private HiSlipMessage Expect(IByteChannel channel, HiSlipType type, CancellationToken cancel)
    {
        var message = Next(channel, timeout, cancel)
            ?? throw BenchException.Timeout($"{address} does not answer HiSLIP in {timeout.TotalSeconds} s");
        return message.Type == type ? message : throw new BenchException($"{address} sends {message.Type} in place of {type}");
    }

    private HiSlipMessage? Next(IByteChannel channel, TimeSpan patience, CancellationToken cancel)
    {
        var message = HiSlipMessage.Receive(channel, patience, cancel);
        if (message?.Type is HiSlipType.Error or HiSlipType.FatalError)
        {
            string text = Encoding.ASCII.GetString(message.Payload, 0, Math.Min(message.Payload.Length, 200));
            throw new BenchException($"{address} reports HiSLIP error {message.Control}: {text}");
        }

        return message;
    }
}
