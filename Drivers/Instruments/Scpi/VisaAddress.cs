using System.Text.RegularExpressions;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Scpi;

/// <summary>The VISA resource names that need no VISA library: raw sockets and serial ports.</summary>
internal static partial class VisaAddress
{
    private const int ScpiPort = 5025;

    public static RigKey[] Settings { get; } =
    [
        new("address", "TCPIP::host::5025::SOCKET, ASRL/dev/ttyUSB0::INSTR, ASRL3::INSTR or host:port.", Required: true),
        .. Endpoint.LineSettings,
    ];

    /// <summary>Also takes <c>TCPIP::host::INSTR</c>, as instruments display it, for the raw socket of that host.</summary>
    public static Endpoint FromAnyLanName(RigValue entry)
    {
        var address = entry.Required("address");
        return LanInstrument().Match(address.Text().Trim()) is { Success: true } lan
            ? Endpoint.Tcp(address.Read(_ => TcpAddress.Parse(lan.Groups[1].Value, ScpiPort)), Endpoint.TimeoutOf(entry))
            : From(entry);
    }

    public static Endpoint From(RigValue entry)
    {
        var address = entry.Required("address");
        string text = address.Text().Trim();
        if (Serial().Match(text) is { Success: true } serial)
        {
            string port = serial.Groups[1].Value;
            return Endpoint.Serial(
                Endpoint.PortName(address with { Raw = port.All(char.IsAsciiDigit) ? $"COM{port}" : port }), entry);
        }

        var socket = Socket().Match(text);
        if (!socket.Success && OtherResource().IsMatch(text))
        {
            throw address.Error(
                $"'{text}' needs a VISA library; write TCPIP::host::{ScpiPort}::SOCKET, "
                + "or ASRL/dev/ttyUSB0::INSTR for a serial port");
        }

        return Endpoint.Tcp(
            address.Read(_ => TcpAddress.Parse(socket.Success ? $"{socket.Groups[1]}:{socket.Groups[2]}" : text, ScpiPort)),
            Endpoint.TimeoutOf(entry));
    }

    [GeneratedRegex(@"^ASRL(.+?)(?:::INSTR)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Serial();

    [GeneratedRegex(@"^TCPIP\d*::(.+)::(\d+)::SOCKET$", RegexOptions.IgnoreCase)]
    private static partial Regex Socket();

    [GeneratedRegex(@"^TCPIP\d*::([\w.-]+)(?:::inst0)?::INSTR$", RegexOptions.IgnoreCase)]
    private static partial Regex LanInstrument();

    [GeneratedRegex(@"^[A-Z]+\d*::", RegexOptions.IgnoreCase)]
    private static partial Regex OtherResource();
}
