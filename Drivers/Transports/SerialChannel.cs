using System.IO.Ports;

namespace TestBench.Drivers.Transports;

internal sealed record SerialLine(
    string Port, int Baud, Parity Parity = Parity.None, StopBits StopBits = StopBits.One, bool RtsCts = false)
{
    /// <summary>Many boards with native USB say nothing while DTR is off.</summary>
    public bool Dtr { get; init; } = true;

    /// <summary>Has no effect with <see cref="RtsCts"/>.</summary>
    public bool Rts { get; init; } = true;

    public double BytesPerSecond => Baud / (10.0 + (Parity == Parity.None ? 0 : 1) + (StopBits == StopBits.Two ? 1 : 0));

    /// <summary>At the longest framing: start, eight data, parity and two stop bits.</summary>
    public TimeSpan TimeFor(int bytes) => TimeSpan.FromSeconds(12.0 * bytes / Baud);
}

/// <summary>A serial port. A thread reads it all the time, so the system's small buffer cannot overflow during a write.</summary>
internal sealed class SerialChannel : IByteChannel
{
    private const int WritePieceBytes = 8192;
    private const int InvalidArgument = 22, NoSuchControl = 25; // EINVAL, ENOTTY

    private readonly PortClaim? _claim;
    private readonly SerialPort _port;
    private readonly Stream _stream;
    private readonly ByteQueue _received = new();

    public SerialChannel(SerialLine line, TimeSpan timeout)
    {
        _claim = PortClaim.Take(line.Port);
        try
        {
            _port = Open(line.Port, () => OpenPort(line, timeout));
        }
        catch
        {
            _claim?.Dispose();
            throw;
        }

        _stream = _port.BaseStream;
        Background.Run(Pump);
    }

    public bool HasHungUp => _received.IsLost;

    private string Lost => $"{_port.PortName} has gone away; check the cable and the device's power";

    /// <summary>Runs something that opens a port, and explains the ways in which that fails.</summary>
    public static T Open<T>(string port, Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception e)
            when (e is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException)
        {
            string cause = (e.InnerException ?? e).Message;
            throw new BenchException($"cannot open {port}: {Advice(port, cause)}", e);
        }
    }

    /// <summary>Changes the speed or the modem lines of the open port.</summary>
    /// <param name="what">Follows "cannot" in a complaint.</param>
    public void Configure(string what, Action<SerialPort> change)
    {
        try
        {
            change(_port);
        }
        catch (Exception e) when (IsHangUp(e) || e is ArgumentException)
        {
            throw new BenchException($"{_port.PortName} cannot {what} ({e.Message})", e);
        }
    }

    public int Read(Span<byte> buffer, TimeSpan wait) => _received.Take(buffer, wait);

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            for (int start = 0; start < bytes.Length; start += WritePieceBytes)
            {
                _stream.Write(bytes.Slice(start, Math.Min(WritePieceBytes, bytes.Length - start)));
            }
        }
        catch (TimeoutException)
        {
            throw BenchException.Timeout($"{_port.PortName} takes no more data; check the flow control");
        }
        catch (Exception e) when (IsHangUp(e))
        {
            throw new BenchException(Lost, e);
        }
    }

    public void Dispose()
    {
        try
        {
            // The port would flush an open stream, and that never ends if a write was queued just as the line hung up.
            _stream.Dispose();
            _port.Dispose();
        }
        catch (Exception e) when (IsHangUp(e))
        {
            // An unplugged port needs no closing.
        }
        finally
        {
            _claim?.Dispose();
        }
    }

    // The lines are stated before opening. Raised afterwards, they would drop for a moment, and that resets some boards.
    private static SerialPort OpenPort(SerialLine line, TimeSpan timeout)
    {
        var port = new SerialPort(line.Port, line.Baud, line.Parity, 8, line.StopBits)
        {
            DtrEnable = line.Dtr,
            RtsEnable = line.Rts && !line.RtsCts,
            Handshake = line.RtsCts ? Handshake.RequestToSend : Handshake.None,
            WriteTimeout = (int)(timeout + line.TimeFor(2 * WritePieceBytes)).TotalMilliseconds,
        };
        try
        {
            port.Open();
            return port;
        }
        catch (IOException e) when ((line.Dtr || line.Rts) && e.HResult is InvalidArgument or NoSuchControl)
        {
            // A pty has no modem lines, and nor have some UARTs.
            port.Dispose();
            return OpenPort(line with { Dtr = false, Rts = false }, timeout);
        }
    }

    // After a hang-up on Linux, SerialPort stays "open" and throws ObjectDisposedException, an InvalidOperationException.
    private static bool IsHangUp(Exception e) =>
        e is IOException or InvalidOperationException or UnauthorizedAccessException or OperationCanceledException;

    private static string Advice(string port, string cause)
    {
        string[] ports = SerialPort.GetPortNames();
        bool exists = OperatingSystem.IsWindows() ? ports.Contains(port, StringComparer.OrdinalIgnoreCase) : Path.Exists(port);
        return cause switch
        {
            _ when !exists =>
                $"no such port; plug the device in, or correct 'port' (found: {string.Join(", ", ports.DefaultIfEmpty("none"))})",
            _ when cause.Contains("busy", StringComparison.OrdinalIgnoreCase) || OperatingSystem.IsWindows() =>
                $"the port is in use; close the terminal or modem manager that holds it ({cause})",
            _ when cause.Contains("denied", StringComparison.OrdinalIgnoreCase) =>
                "permission denied; join the group that owns the port (often: sudo usermod -aG dialout $USER) and log in again",
            _ => $"{cause}; check that it is a serial port and supports this baud rate",
        };
    }

    private void Pump()
    {
        byte[] buffer = new byte[16384];
        try
        {
            while (_stream.Read(buffer, 0, buffer.Length) is > 0 and var count)
            {
                _received.Add(buffer.AsSpan(0, count));
            }
        }
        catch (Exception e) when (IsHangUp(e))
        {
            // Reported by the next read.
        }
        finally
        {
            _received.Lose(Lost);
        }
    }
}
