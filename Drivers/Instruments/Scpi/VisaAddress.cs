using System.Text.Json;
using System.Text.RegularExpressions;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Drivers.Transports.Visa;
using TestBench.Engine;

namespace TestBench.Drivers.Instruments.Scpi;

/// <summary>Turns a VISA resource name into the way to that instrument.</summary>
internal static partial class VisaAddress
{
    private const int ScpiPort = 5025;
    private const int HighestGpibAddress = 30;
    private const int FirstSecondaryAddress = 96;

    public static RigKey[] Settings { get; } =
    [
        new("address", "A VISA name (TCPIP, USB, GPIB or ASRL), host:port or /dev/usbtmc0.", Required: true),
        new("adapter", "For a GPIB address: the serial port or host:port of a Prologix adapter."),
        new("visa", "True, or the library's file, to go through an installed VISA library. Default: only where needed."),
        .. Endpoint.LineSettings,
    ];

    public static InstrumentEndpoint From(RigValue entry)
    {
        var address = entry.Required("address");
        string text = address.Text().Trim();
        var timeout = Endpoint.TimeoutOf(entry);
        if (entry["adapter"] is { } adapter)
        {
            return ThroughPrologix(address, AdapterAt(adapter, entry));
        }

        // A library would add nothing to a serial port or a socket.
        if (Serial().Match(text) is { Success: true } serial)
        {
            return InstrumentEndpoint.Over(SerialPort(address, serial.Groups["port"].Value, entry));
        }

        if (Socket().Match(text) is { Success: true } socket)
        {
            return RawSocket(address, $"{socket.Groups["host"]}:{socket.Groups["port"]}", timeout);
        }

        if (text.StartsWith('/'))
        {
            return text.Contains(UsbtmcLine.NamePrefix, StringComparison.Ordinal)
                ? new InstrumentEndpoint(text, timeout, cancel => UsbtmcLine.Open(text, timeout, cancel))
                : throw address.Error($"'{text}' is no USBTMC device; for a serial port, write ASRL{text}::INSTR");
        }

        bool wantsLibrary = entry["visa"] is { Kind: not JsonValueKind.False };
        return text switch
        {
            _ when wantsLibrary => ThroughLibrary(address, entry["visa"], timeout),
            _ when Lan().Match(text) is { Success: true } lan => address.Read(_ => OnLan(lan, timeout)),
            _ when OperatingSystem.IsLinux() && Usb().Match(text) is { Success: true } usb => OnUsb(usb, timeout),
            _ when AnyResource().IsMatch(text) => ThroughLibrary(address, null, timeout),
            _ => RawSocket(address, text, timeout),
        };
    }

    private static InstrumentEndpoint RawSocket(RigValue address, string text, TimeSpan timeout) =>
        InstrumentEndpoint.Over(Endpoint.Tcp(address.Read(_ => TcpAddress.Parse(text, ScpiPort)), timeout));

    private static Endpoint SerialPort(RigValue place, string port, RigValue entry) =>
        Endpoint.Serial(Endpoint.PortName(place with { Raw = port.All(char.IsAsciiDigit) ? $"COM{port}" : port }), entry);

    private static InstrumentEndpoint OnLan(Match lan, TimeSpan timeout)
    {
        string device = lan.Groups["device"].Success ? lan.Groups["device"].Value : "inst0";
        var ports = lan.Groups["port"].Captures;
        if (ports.Count > 1)
        {
            throw new InputException($"'{lan}' gives more than one port");
        }

        bool isHiSlip = device.StartsWith("hislip", StringComparison.OrdinalIgnoreCase);
        int usualPort = isHiSlip ? HiSlipLine.UsualPort : RpcClient.PortmapperPort;
        var host = TcpAddress.Parse($"{lan.Groups["host"]}:{(ports.Count == 1 ? ports[0].Value : usualPort)}");
        bool asksPortmapper = host.Port == RpcClient.PortmapperPort;
        return new InstrumentEndpoint(
            $"{host.Canonical}/{device.ToLowerInvariant()}",
            timeout,
            cancel => isHiSlip
                ? HiSlipLine.Open(host, device.ToLowerInvariant(), timeout, cancel)
                : Vxi11Line.Open(host, asksPortmapper, device, timeout, cancel));
    }

    private static InstrumentEndpoint OnUsb(Match usb, TimeSpan timeout)
    {
        int Number(string name) => usb.Groups[name].Value is ['0', 'x' or 'X', .. var digits]
            ? Convert.ToInt32(digits, 16)
            : Convert.ToInt32(usb.Groups[name].Value, 10);
        int? number = usb.Groups["interface"].Success ? Number("interface") : null;
        var identity = new UsbIdentity(Number("vendor"), Number("product"), usb.Groups["serial"].Value, number);
        IMessageLine Open(CancellationToken cancel)
        {
            if (identity.Find(UsbIdentity.Instruments, UsbtmcLine.NamePrefix) is { } path)
            {
                return UsbtmcLine.Open(path, timeout, cancel);
            }

            // A VISA library takes its instruments away from the kernel's driver.
            return VisaLibraryLine.Load(null) is { } library
                ? VisaLibraryLine.Open(library, usb.Value, timeout, cancel)
                : throw identity.Missing(UsbIdentity.Instruments, UsbtmcLine.NamePrefix);
        }

        return new InstrumentEndpoint($"{identity}", timeout, Open);
    }

    private static Endpoint AdapterAt(RigValue adapter, RigValue entry)
    {
        string text = adapter.Text().Trim();
        if (PrologixResource().Match(text) is { Success: true } named)
        {
            text = named.Groups["place"].Value.Replace("::", ":", StringComparison.Ordinal);
        }

        return PortLike().IsMatch(text)
            ? SerialPort(adapter, text, entry)
            : Endpoint.Tcp(adapter.Read(_ => TcpAddress.Parse(text, PrologixLine.UsualPort)), Endpoint.TimeoutOf(entry));
    }

    private static InstrumentEndpoint ThroughPrologix(RigValue address, Endpoint adapter)
    {
        var gpib = Gpib().Match(address.Text().Trim());
        int[] numbers = [.. gpib.Groups["number"].Captures.Select(number => Convert.ToInt32(number.Value, 10))];
        if (!gpib.Success || numbers.Max() > HighestGpibAddress)
        {
            throw address.Error($"with 'adapter', write the address as GPIB::19::INSTR, from 0 to {HighestGpibAddress}");
        }

        string busAddress = numbers is [var primary, var secondary]
            ? $"{primary} {FirstSecondaryAddress + secondary}"
            : $"{numbers[0]}";
        return new InstrumentEndpoint(
            $"GPIB {busAddress} on {adapter.Name}", adapter.Timeout, cancel => PrologixLine.Open(adapter, busAddress, cancel))
        {
            TimeFor = adapter.TimeFor,
        };
    }

    private static InstrumentEndpoint ThroughLibrary(RigValue address, RigValue? setting, TimeSpan timeout)
    {
        string resource = address.Text().Trim();
        string? file = setting is { Kind: not JsonValueKind.True } ? setting.Text() : null;
        if (file is not null && Path.GetFileName(file) != file)
        {
            file = setting!.FullPath();
        }

        string remedy = Gpib().IsMatch(resource) ? "or name a Prologix adapter under 'adapter'" : "or correct the address";
        nint library = VisaLibraryLine.Load(file) ?? throw address.Error(file is null
            ? $"'{resource}' needs a VISA library, and none is installed; install one, {remedy}"
            : $"the VISA library '{file}' cannot be loaded");
        return new InstrumentEndpoint(
            resource.ToUpperInvariant(), timeout, cancel => VisaLibraryLine.Open(library, resource, timeout, cancel));
    }

    [GeneratedRegex(@"^ASRL(?:\d*::(?!INSTR$))?(?<port>.+?)(?:::INSTR)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Serial();

    [GeneratedRegex(@"^TCPIP\d*::(?<host>.+)::(?<port>\d+)::SOCKET$", RegexOptions.IgnoreCase)]
    private static partial Regex Socket();

    // The comma in a gateway's gpib0,5 is no port.
    [GeneratedRegex(
        """
        ^TCPIP\d* :: (?<host>\[[^\]]+\] | [\w.-]+) ((,|::?) (?<port>[0-9]+))?
        (:: ((?<device>(inst|hislip)[0-9]*) (,(?<port>[0-9]+))? | (?!INSTR$|SOCKET$) (?<device>[a-z][^:]*)))?
        (::INSTR)?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Lan();

    [GeneratedRegex(
        """
        ^USB\d* :: (?<vendor>0x[0-9a-f]{1,4}|[0-9]{1,5}) :: (?<product>0x[0-9a-f]{1,4}|[0-9]{1,5})
        :: (?!INSTR$) (?<serial>[^:]+) (::(?<interface>[0-9]{1,3}))? (::INSTR)?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Usb();

    [GeneratedRegex(@"^GPIB\d*(::(?<number>[0-9]{1,2})){1,2}(::INSTR)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Gpib();

    [GeneratedRegex(@"^PRLGX-(TCPIP|ASRL)\d*::(?<place>.+?)(::INTFC)?$", RegexOptions.IgnoreCase)]
    private static partial Regex PrologixResource();

    [GeneratedRegex(@"[/\\]|^(COM)?[0-9]+$|^usb:", RegexOptions.IgnoreCase)]
    private static partial Regex PortLike();

    [GeneratedRegex(@"^[A-Z-]+\d*::", RegexOptions.IgnoreCase)]
    private static partial Regex AnyResource();
}
