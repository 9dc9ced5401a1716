using System.Text.RegularExpressions;
using TestBench.Engine;

namespace TestBench.Drivers.Transports;

/// <summary>What a USB device says it is. Unlike its name in /dev, this stays the same when the device comes back.</summary>
/// <param name="Serial">Null fits any, and so does a null <paramref name="Interface"/>.</param>
internal sealed partial record UsbIdentity(int Vendor, int Product, string? Serial, int? Interface)
{
    public const string SerialPorts = "/sys/class/tty";
    public const string Instruments = "/sys/class/usbmisc";

    private const string Prefix = "usb:";

    public static bool IsMeant(string text) => text.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase);

    public static UsbIdentity Parse(string text)
    {
        var match = Form().Match(text.Trim());
        if (!match.Success)
        {
            throw new InputException(
                $"'{text}' is no USB identity; write usb:vendor:product[:serial][/interface], such as usb:2e8a:000a");
        }

        var (serial, number) = (match.Groups["serial"], match.Groups["interface"]);
        return new UsbIdentity(
            Convert.ToInt32(match.Groups["vendor"].Value, 16),
            Convert.ToInt32(match.Groups["product"].Value, 16),
            serial.Success ? serial.Value : null,
            number.Success ? Convert.ToInt32(number.Value, 10) : null);
    }

    /// <summary>The one device file that fits; null if none does.</summary>
    /// <param name="classFolder">The kernel's list of such devices.</param>
    public string? Find(string classFolder, string namePrefix = "")
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new BenchException($"{this}: a USB identity is looked up on Linux only; name the port itself, such as COM3");
        }

        var fitting = Attached(classFolder, namePrefix).Where(device => Fits(device.Value)).ToArray();
        if (fitting.Length > 1)
        {
            string choices = string.Join(", ", fitting.Select(device => $"{device.Value} ({device.Key})"));
            throw new BenchException($"{this} fits more than one device; name one of {choices}");
        }

        return fitting.Length == 1 ? fitting[0].Key : null;
    }

    public BenchException Missing(string classFolder, string namePrefix = "")
    {
        var found = Attached(classFolder, namePrefix).Values.Select(identity => $"{identity}").DefaultIfEmpty("none");
        return new BenchException($"no USB device is {this}; plug it in, or correct the rig (found: {string.Join(", ", found)})");
    }

    public override string ToString() =>
        $"{Prefix}{Vendor:x4}:{Product:x4}{(Serial is null ? "" : $":{Serial}")}{(Interface is null ? "" : $"/{Interface}")}";

    private static SortedDictionary<string, UsbIdentity> Attached(string classFolder, string namePrefix)
    {
        SortedDictionary<string, UsbIdentity> devices = new(StringComparer.Ordinal);
        foreach (string entry in Directory.Exists(classFolder) ? Directory.GetDirectories(classFolder, $"{namePrefix}*") : [])
        {
            try
            {
                if (Above(Directory.ResolveLinkTarget(entry, returnFinalTarget: true)?.FullName) is { } identity)
                {
                    devices[$"/dev/{Path.GetFileName(entry)}"] = identity;
                }
            }
            catch (IOException)
            {
                // It is being unplugged.
            }
        }

        return devices;
    }

    // In the kernel's tree, a port lies below its USB interface, and that directly below its device.
    private static UsbIdentity? Above(string? folder)
    {
        while (folder is not null && !File.Exists(Path.Combine(folder, "bInterfaceNumber")))
        {
            folder = Path.GetDirectoryName(folder);
        }

        if (folder is null)
        {
            return null;
        }

        string Read(string name) => File.ReadAllText(Path.Combine(folder, name)).Trim();
        return new UsbIdentity(
            Convert.ToInt32(Read("../idVendor"), 16),
            Convert.ToInt32(Read("../idProduct"), 16),
            File.Exists(Path.Combine(folder, "../serial")) ? Read("../serial") : null,
            Convert.ToInt32(Read("bInterfaceNumber"), 16));
    }

    private bool Fits(UsbIdentity device) =>
        (Vendor, Product) == (device.Vendor, device.Product)
        && (Serial is null || Serial.Equals(device.Serial, StringComparison.OrdinalIgnoreCase))
        && (Interface is null || Interface == device.Interface);

    [GeneratedRegex(
        "^usb:(0x)?(?<vendor>[0-9a-f]{1,4}):(0x)?(?<product>[0-9a-f]{1,4})(:(?<serial>[^/]+))?(/(?<interface>[0-9]{1,3}))?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Form();
}
