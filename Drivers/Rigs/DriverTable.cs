using TestBench.Drivers.Cards;
using TestBench.Drivers.Devices;
using TestBench.Drivers.Link;
using TestBench.Drivers.Pins;
using TestBench.Drivers.Radio;
using TestBench.Drivers.Scpi;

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
        SoapyRadio.Driver,
        RtlTcpReceiver.Driver,
        ScpiGenerator.Driver,
        ScpiAnalyzer.Driver,
        GpioLines.Driver,
        Pn532Reader.Driver,
        Mfrc522Reader.Driver,
    ];
}
