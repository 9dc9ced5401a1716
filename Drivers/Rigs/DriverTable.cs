using TestBench.Drivers.Devices;

namespace TestBench.Drivers.Rigs;

/// <summary>Every driver that a rig may name.</summary>
internal static class DriverTable
{
    public static IReadOnlyList<Driver> All { get; } =
    [
        SimulatedDevice.Driver,
    ];
}
