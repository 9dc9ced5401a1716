using System.Net;
using System.Text;

namespace TestBench.Drivers.Transports.Visa;

/// <summary>VXI-11's core channel. It takes no lock: one left by a broken connection would keep us from switching off.</summary>
internal sealed class Vxi11Line(RpcClient rpc, string name, TimeSpan timeout) : IMessageLine
{
    private const int CoreProgram = 0x0607AF, CoreVersion = 1;
    private const int CreateLink = 10, DeviceWrite = 11, DeviceRead = 12, DeviceClear = 15, DestroyLink = 23;
    private const int NotSupported = 8, IoTimeout = 15;
    private const int EndFlag = 8, EndReason = 4;
    private const int NoLock = 0, NoWaitForLock = 0;
    private const int LargestPieceBytes = 1 << 20;

    private static readonly TimeSpan TimeToLeave = TimeSpan.FromMilliseconds(250);

    private int? _link;
    private int _pieceBytes;

    public bool HasHungUp => rpc.HasHungUp;

    private int Link => _link ?? throw new InvalidOperationException("There is no link.");

    /// <param name="address">Of the core channel, or of the portmapper that knows where that is.</param>
    /// <param name="device">Such as inst0, or gpib0,5 behind a gateway.</param>
    public static Vxi11Line Open(TcpAddress address, bool isPortmapper, string device, TimeSpan timeout, CancellationToken cancel)
    {
        var core = isPortmapper ? Locate(address, timeout, cancel) : address;
        var rpc = new RpcClient(TcpChannel.Connect(core, timeout, cancel), $"{core}", CoreProgram, CoreVersion);
        return Messages.Started(new Vxi11Line(rpc, $"{device} at {core.Host}", timeout), line => line.Start(device, cancel));
    }

    public void Send(byte[] message, CancellationToken cancel)
    {
        // A bare line feed ends an unfinished command on a raw line. Here the device clear has done that.
        for (int sent = 0; sent < message.Length && message is not [(byte)'\n'];)
        {
            int count = Math.Min(_pieceBytes, message.Length - sent);
            int flags = sent + count == message.Length ? EndFlag : 0;
            byte[] arguments = Xdr.Words(Link, Messages.Milliseconds(timeout), NoWaitForLock, flags);
            var reply = Call(DeviceWrite, [.. arguments, .. Xdr.Opaque(message.AsSpan(sent, count))], timeout, cancel);
            RequireNoError(reply.Word());
            int taken = reply.Word();
            sent += taken > 0 && taken <= count ? taken : throw new BenchException($"{name} takes no more data");
        }
    }

    public byte[] Receive(TimeSpan patience, CancellationToken cancel)
    {
        List<byte> message = [];
        for (var silence = new Deadline(patience); !silence.Passed;)
        {
            byte[] arguments = Xdr.Words(Link, LargestPieceBytes, Messages.Milliseconds(patience), NoWaitForLock, 0, 0);
            var reply = Call(DeviceRead, arguments, patience, cancel);
            int error = reply.Word();
            if (error == IoTimeout)
            {
                break;
            }

            RequireNoError(error);
            bool hasEnded = (reply.Word() & EndReason) != 0;
            byte[] part = reply.Bytes();
            Messages.Append(message, part);
            if (hasEnded)
            {
                return Messages.Terminated(message);
            }

            silence = part.Length > 0 ? new Deadline(patience) : silence;
        }

        return [];
    }

    public void Dispose()
    {
        try
        {
            // Small instruments have few links, and do not all free one when its connection closes.
            if (_link is { } link && rpc.IsInStep)
            {
                rpc.Call(DestroyLink, Xdr.Words(link), TimeToLeave, CancellationToken.None);
            }
        }
        catch (BenchException)
        {
            // The link has gone with the connection.
        }

        rpc.Dispose();
    }

    private static TcpAddress Locate(TcpAddress portmapper, TimeSpan timeout, CancellationToken cancel)
    {
        string advice = $"if it has a raw socket, write TCPIP::{portmapper.Host}::5025::SOCKET";
        int port;
        try
        {
            port = RpcClient.PortOf(portmapper, CoreProgram, CoreVersion, timeout, cancel);
        }
        catch (BenchException e)
        {
            throw new BenchException($"no VXI-11 portmapper: {e.Message}; {advice}", e) { TimedOut = e.TimedOut };
        }

        return port is > 0 and <= IPEndPoint.MaxPort
            ? portmapper with { Port = port }
            : throw new BenchException($"{portmapper.Host} offers no VXI-11; {advice}");
    }

    private void Start(string device, CancellationToken cancel)
    {
        byte[] deviceName = Xdr.Opaque(Encoding.ASCII.GetBytes(device));
        byte[] arguments = [.. Xdr.Words(Environment.ProcessId, NoLock, NoWaitForLock), .. deviceName];
        var reply = Call(CreateLink, arguments, timeout, cancel);
        RequireNoError(reply.Word());
        _link = reply.Word();
        reply.Skip(words: 1); // the port of the abort channel
        _pieceBytes = (int)Math.Clamp((uint)reply.Word(), 1, LargestPieceBytes);

        int error = Call(DeviceClear, Xdr.Words(Link, 0, NoWaitForLock, Messages.Milliseconds(timeout)), timeout, cancel).Word();
        RequireNoError(error == NotSupported ? 0 : error);
    }

    private Xdr Call(int procedure, byte[] arguments, TimeSpan patience, CancellationToken cancel) =>
        rpc.Call(procedure, arguments, Messages.WithMargin(patience), cancel);

    private void RequireNoError(int error)
    {
        string? cause = error switch
        {
            0 => null,
            3 or 21 => "is not known there; check the device's name in the address",
            4 => "has dropped the link",
            9 => "has no link free; close the other programs that use it",
            11 => "is in use: another program has locked it",
            IoTimeout => "takes no more data",
            _ => $"reports VXI-11 error {error}",
        };
        if (cause is not null)
        {
            throw new BenchException($"{name} {cause}") { TimedOut = error == IoTimeout };
        }
    }
}
