using TestBench.Drivers.Instruments.Audio;
using TestBench.Drivers.Instruments.AudioDevices;
using TestBench.Drivers.Instruments.Bluetooth;
using TestBench.Drivers.Instruments.Cards;
using TestBench.Drivers.Instruments.Consoles;
using TestBench.Drivers.Instruments.Devices;
using TestBench.Drivers.Instruments.Link;
using TestBench.Drivers.Instruments.Pins;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Instruments.SmartCards;
using TestBench.Drivers.Instruments.Supplies;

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
        TextConsole.Driver,
        ScpiInstrument.Driver,
        ScpiSupply.Driver,
        DtmDevice.TwoWireDriver,
        DtmDevice.HciDriver,
        GpioLines.Driver,
        Pn532Reader.Driver,
        Mfrc522Reader.Driver,
        PcscReader.Driver,
        PhoenixReader.Driver,
        SpiSecureElement.Driver,
        SoundCard.Driver,
        KissPort.Driver,
        DtmfConsole.Driver,
        DtmfPins.Driver,
    ];
}
