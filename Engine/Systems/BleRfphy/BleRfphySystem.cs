using System.Text.Json.Nodes;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Functions;
using static TestBench.Engine.Bluetooth.LeTest;

namespace TestBench.Engine.Systems.BleRfphy;

/// <summary>The radio tests of Bluetooth LE, through Direct Test Mode.</summary>
internal static class BleRfphySystem
{
    public static readonly DeviceFunction<BleRfphyModem> Capabilities =
        new("ble-rfphy/capabilities", "What the device supports, and what its maker declares")
        {
            Input = StreamType.Message,
            Output = StreamType.Message,
            Contract = BleRfphyContracts.Capabilities,
            Handler = (modem, _) => modem.Capabilities.ToMessage(),
        };

    public static readonly DeviceFunction<BleRfphyModem> Transmit =
        new("ble-rfphy/transmit", "A capture of test packets at the top power, about the channel's nominal frequency")
        {
            Input = StreamType.Message,
            Output = StreamType.Iq(SamplesPerBit * 1e6),
            OutputFor = arguments => StreamType.Iq(Of(arguments).CaptureRateHz),
            Parameters = [PhyParameter, ChannelParameter, LengthParameter, PayloadParameter],
            Contract = BleRfphyContracts.Transmit,
            Handler = (modem, call) => new IqStream(modem.Transmit(Of(call.Arguments), PacketsIn(call.Message))),
        };

    public static readonly DeviceFunction<BleRfphyModem> Emissions =
        new("ble-rfphy/emissions", "The power in each 1 MHz from 2401 to 2481 MHz, while the device sends PRBS9 packets")
        {
            Input = StreamType.Message,
            Output = StreamType.Message,
            Parameters = [PhyParameter, ChannelParameter, LengthParameter],
            Contract = BleRfphyContracts.Emissions,
            Handler = (modem, call) => modem.Emissions(Of(call.Arguments)).ToMessage(),
        };

    public static readonly DeviceFunction<BleRfphyModem> Receive =
        new("ble-rfphy/receive", "How many of a tester's PRBS9 packets the device counts")
        {
            Input = StreamType.Message,
            Output = StreamType.Message,
            Parameters = [PhyParameter, ChannelParameter, LengthParameter],
            Contract = BleRfphyContracts.Receive,
            Handler = (modem, call) => new MessageStream(
                new JsonObject { ["received"] = modem.Receive(Of(call.Arguments), TesterSignal.Read(call.Message)) }),
        };

    public static ModemSystem Definition { get; } =
        new("ble-rfphy", [Capabilities, Transmit, Emissions, Receive], () => new BleRfphyModem(), BleRfphyFaults.All);
}
