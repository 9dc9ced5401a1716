using System.Device.Spi;
using System.Text.RegularExpressions;
using TestBench.Drivers.Rigs;

namespace TestBench.Drivers.Transports;

/// <summary>An SPI device of the rig: Linux's spidev, or the simulator's.</summary>
internal sealed partial record SpiPort(string Name, bool Simulated, Func<CancellationToken, SpiDevice> Open)
{
    public static RigKey[] Settings { get; } =
    [
        new("spi", "An SPI device, such as /dev/spidev0.0."),
        new("clock", "The SPI clock. Default 1 MHz."),
    ];

    public static SpiPort From(RigValue entry, SpiMode mode = SpiMode.Mode0, DataFlow order = DataFlow.MsbFirst)
    {
        var spi = entry.Required("spi");
        int clockHz = (int)(entry["clock"]?.Quantity(1e3, 2e8, "Hz") ?? 1e6);
        if (SimulatorBus.EndpointOf(spi, Endpoint.TimeoutOf(entry)) is { } simulator)
        {
            return new SpiPort(
                simulator.Name, Simulated: true, cancel => new SimulatorBus(simulator.Open(cancel), simulator.Timeout));
        }

        if (Spidev().Match(spi.Text()) is not { Success: true } match)
        {
            throw spi.Error($"'{spi.Text()}' is not an SPI device; write it like /dev/spidev0.0");
        }

        var settings = new SpiConnectionSettings(
            Convert.ToInt32(match.Groups[1].Value, 10), Convert.ToInt32(match.Groups[2].Value, 10))
        {
            ClockFrequency = clockHz,
            Mode = mode,
            DataFlow = order,
        };
        return new SpiPort(spi.Text(), Simulated: false, _ =>
        {
            DeviceNode.Require(spi.Text(), "enable SPI (Raspberry Pi: dtparam=spi=on)", group: "spi");
            return SpiDevice.Create(settings);
        });
    }

    [GeneratedRegex(@"^/dev/spidev([0-9]{1,5})\.([0-9]{1,3})$")]
    private static partial Regex Spidev();
}

internal static class DeviceNode
{
    /// <summary>Throws, with the remedy, unless the kernel's device file is there and ours to use.</summary>
    public static void Require(string path, string howToEnable, string group)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new BenchException($"{path} is a device of Linux; on this system, SPI and GPIO exist only in the simulator");
        }

        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
        }
        catch (UnauthorizedAccessException e)
        {
            throw new BenchException(
                $"no permission for {path}; join its group (often: sudo usermod -aG {group} $USER) and log in again", e);
        }
        catch (IOException e)
        {
            throw new BenchException(
                File.Exists(path) ? $"cannot open {path}: {e.Message}" : $"{path} does not exist; {howToEnable}", e);
        }
    }
}
