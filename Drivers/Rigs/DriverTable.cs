using TestBench.Drivers.Devices;
using TestBench.Drivers.Link;

namespace TestBench.Drivers.Rigs;

/// <summary>Every driver that a rig may name.</summary>
internal static class DriverTable
{
    public static IReadOnlyList<Driver> All { get; } =
    [
        SimulatedDevice.Driver,
        ProcessDevice.Driver,
        RecordingDevice.Driver,
        SerialDevice.Driver,
        LinkDevice.Driver,
    ];
}
