using System.IO.Ports;
using System.Text.RegularExpressions;
using TestBench.Drivers.Rigs;

namespace TestBench.Drivers.Transports;

/// <summary>Where a piece of equipment is, and how to open a channel to it. A driver is handed one of these.</summary>
/// <param name="Name">The port or address, which is also the name of its lock.</param>
/// <param name="Timeout">How long the equipment may stay silent.</param>
internal sealed partial record Endpoint(string Name, TimeSpan Timeout, Func<CancellationToken, IByteChannel> Open)
{
    public static RigKey TimeoutSetting { get; } = new("timeout", "How long the equipment may stay silent. Default 10 s.");

    public static RigKey[] LineSettings { get; } =
    [
        new("baud", "Bits a second on a serial port. Default 115200."),
        new("framing", "Data bits, parity and stop bits. Default 8N1.") { Choices = ["8N1", "8E1", "8O1", "8N2", "8E2", "8O2"] },
        new("flow", "Flow control. Default none.") { Choices = ["none", "rtscts"] },
        new("dtr", "The level of DTR while the port is open. Default true.", SettingType.Flag),
        new("rts", "The level of RTS, unless it serves flow control. Default true.", SettingType.Flag),
        TimeoutSetting,
    ];

    public static RigKey[] Settings { get; } =
    [
        new("port", "A serial port, such as /dev/ttyUSB0, COM3 or usb:2e8a:000a."),
        new("address", "host:port, for TCP or a serial server."),
        .. LineSettings,
    ];

    /// <summary>How long some bytes take on the wire, where that is known.</summary>
    public Func<int, TimeSpan> TimeFor { get; init; } = _ => TimeSpan.Zero;

    /// <summary>In each direction, on a line that has a baud rate.</summary>
    public double? BytesPerSecond { get; init; }

    public static Endpoint From(RigValue entry) => entry.OneOf("port", "address") is { Key: "port" } port
        ? Serial(PortName(port), entry)
        : Tcp(entry.Required("address").Read(text => TcpAddress.Parse(text)), TimeoutOf(entry));

    public static TimeSpan TimeoutOf(RigValue entry, double defaultSeconds = 10) =>
        TimeSpan.FromSeconds(entry["timeout"]?.Quantity(0.01, 86400, "s") ?? defaultSeconds);

    public static string PortName(RigValue port) => port.Text() switch
    {
        var text when UsbIdentity.IsMeant(text) => $"{port.Read(UsbIdentity.Parse)}",
        var text when WindowsPort().IsMatch(text) => text.ToUpperInvariant(),
        _ => port.FullPath(),
    };

    public static Endpoint Tcp(TcpAddress address, TimeSpan timeout) =>
        new(address.Canonical, timeout, cancel => TcpChannel.Connect(address, timeout, cancel));

    public static Endpoint Serial(string port, RigValue entry)
    {
        string framing = entry["framing"]?.Choice(LineSettings[1].Choices) ?? "8N1";
        var line = new SerialLine(
            port,
            (int)(entry["baud"]?.Quantity(50, 1e8, "baud", "Bd") ?? 115200),
            framing[1] switch { 'E' => Parity.Even, 'O' => Parity.Odd, _ => Parity.None },
            framing[2] == '2' ? StopBits.Two : StopBits.One,
            entry["flow"]?.Choice(LineSettings[2].Choices) == "rtscts")
        {
            Dtr = entry["dtr"]?.Flag() ?? true,
            Rts = entry["rts"]?.Flag() ?? true,
        };
        if (line.RtsCts && entry["rts"] is { } rts)
        {
            throw rts.Error("'rts' cannot be set while RTS serves the flow control");
        }

        var timeout = TimeoutOf(entry);
        return new Endpoint(port, timeout, new SerialOpener(line, timeout).Open)
        {
            TimeFor = line.TimeFor,
            BytesPerSecond = line.BytesPerSecond,
        };
    }

    [GeneratedRegex(@"^COM\d+$", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsPort();
}
