using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using TestBench.Engine;

namespace TestBench.Drivers.Transports;

internal sealed partial record TcpAddress(string Host, int Port)
{
    /// <summary>One spelling for all names of this computer, so that they share a lock.</summary>
    public string Canonical => Host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || Host == "::1"
        ? $"127.0.0.1:{Port}"
        : ToString().ToLowerInvariant();

    /// <summary>Reads <c>host:port</c>, also with <c>tcp://</c> before it or an IPv6 host in brackets.</summary>
    public static TcpAddress Parse(string text, int? defaultPort = null)
    {
        var match = Form().Match(text.Trim());
        int? port = int.TryParse(match.Groups["port"].Value, out int given) ? given : defaultPort;
        return match.Success && port is > 0 and <= IPEndPoint.MaxPort
            ? new TcpAddress(match.Groups["host"].Value, port.Value)
            : throw new InputException($"'{text}' is not an address; write host:port, such as 127.0.0.1:{defaultPort ?? 5000}");
    }

    public override string ToString() => Host.Contains(':', StringComparison.Ordinal) ? $"[{Host}]:{Port}" : $"{Host}:{Port}";

    [GeneratedRegex(
        @"^(tcp://)?(\[(?<host>[0-9a-f:.%]+)\]|(?<host>[\w.-]{1,253}))(:(?<port>[0-9]{1,5}))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Form();
}

internal sealed class TcpChannel : IByteChannel
{
    private const int KeepAliveSeconds = 30;

    private readonly Socket _socket;
    private readonly string _peer;

    public TcpChannel(Socket connected, string peer, TimeSpan writeTimeout)
    {
        (_socket, _peer) = (connected, peer);
        _socket.NoDelay = true;
        _socket.SendTimeout = (int)writeTimeout.TotalMilliseconds;
    }

    public bool HasHungUp
    {
        get
        {
            try
            {
                return _socket.Poll(0, SelectMode.SelectRead) && _socket.Available == 0;
            }
            catch (Exception e) when (e is SocketException or ObjectDisposedException)
            {
                return true;
            }
        }
    }

    public static TcpChannel Connect(TcpAddress address, TimeSpan timeout, CancellationToken cancel)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            // Connect has no time-out of its own, and ConnectAsync would leave all later reads to the thread pool.
            var connecting = Background.Run(() => socket.Connect(address.Host, address.Port));
            if (Task.WaitAny([connecting], (int)timeout.TotalMilliseconds, cancel) < 0)
            {
                throw BenchException.Timeout($"{address} does not answer; check the address, the cable and the firewall");
            }

            connecting.GetAwaiter().GetResult();

            // A firewall forgets a connection on which nothing passes.
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, KeepAliveSeconds);
            return new TcpChannel(socket, address.ToString(), timeout);
        }
        catch (SocketException e)
        {
            socket.Dispose();
            throw new BenchException(
                e.SocketErrorCode == SocketError.ConnectionRefused
                    ? $"nothing listens at {address}; switch the equipment on or start its server, and check the port"
                    : $"cannot reach {address}: {e.Message}; check the address and the network",
                e);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public int Read(Span<byte> buffer, TimeSpan wait)
    {
        try
        {
            if (!_socket.Poll(wait, SelectMode.SelectRead))
            {
                return 0;
            }

            return _socket.Receive(buffer) is > 0 and var count
                ? count
                : throw new BenchException($"{_peer} closed the connection");
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            throw Lost(e);
        }
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            while (!bytes.IsEmpty)
            {
                bytes = bytes[_socket.Send(bytes[..Math.Min(bytes.Length, 1 << 16)])..];
            }
        }
        catch (Exception e) when (e is SocketException or ObjectDisposedException)
        {
            throw Lost(e);
        }
    }

    public void Dispose() => _socket.Dispose();

    private BenchException Lost(Exception e) => new($"the connection to {_peer} is lost: {e.Message}", e)
    {
        TimedOut = e is SocketException { SocketErrorCode: SocketError.TimedOut or SocketError.WouldBlock },
    };
}
