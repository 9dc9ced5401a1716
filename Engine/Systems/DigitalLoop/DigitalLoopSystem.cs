using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DigitalLoop;

/// <summary>The device functions of digital-loop: burst DPSK between a PABX and a digital telephone.</summary>
internal static class DigitalLoopSystem
{
    public static readonly Parameter<BurstLayout> Layout = Parameter.Choice<BurstLayout>("format");
    public static readonly Parameter<BurstParity> Parity = Parameter.Choice<BurstParity>("parity");
    public static readonly Parameter<JsonNode> Slots = Parameter.Json("slots", "[0,1,0,1]", "[re1, re2, te1, te2]");

    public static readonly DeviceFunction<DigitalLoopModem> Modulate = new(
        "digital-loop/modulate", "Frames to bursts, one every 125 µs")
    {
        Input = StreamType.Message,
        Output = StreamType.Real(BurstModulator.SampleRateHz),
        Parameters = [Layout, Parity],
        Contract = DigitalLoopContracts.OfModulate,
        Handler = (modem, call) =>
        {
            var format = FormatOf(call.Arguments);
            return new RealStream(modem.Modulate(call.Message.Items().Select(format.Read), format), BurstModulator.SampleRateHz);
        },
    };

    public static readonly DeviceFunction<DigitalLoopModem> Demodulate = new(
        "digital-loop/demodulate", "The line signal to the bursts found in it")
    {
        Input = StreamType.Real(BurstModulator.SampleRateHz),
        Output = StreamType.Message,
        Parameters = [Layout, Parity],
        Contract = DigitalLoopContracts.OfDemodulate,
        Handler = (modem, call) => new MessageStream(modem.Demodulate(call.Real, FormatOf(call.Arguments))),
    };

    public static readonly DeviceFunction<DigitalLoopModem> Master = new(
        "digital-loop/master", "The PCM bus and the line to the same, as the line card drives them")
    {
        Input = StreamType.Message,
        Output = StreamType.Message,
        Parameters = [Layout, Parity, Slots],
        Contract = DigitalLoopContracts.OfMaster,
        Handler = (modem, call) => new MessageStream(modem.Master(call.Message, FormatOf(call.Arguments), BusOf(call.Arguments))),
    };

    public static readonly DeviceFunction<DigitalLoopModem> Slave = new(
        "digital-loop/slave", "The line and the telephone's words to received frames and replies")
    {
        Input = StreamType.Message,
        Output = StreamType.Message,
        Parameters = [Layout, Parity],
        Contract = DigitalLoopContracts.OfSlave,
        Handler = (modem, call) => new MessageStream(modem.Slave(call.Message, FormatOf(call.Arguments))),
    };

    public static ModemSystem Definition { get; } =
        new("digital-loop", [Modulate, Demodulate, Master, Slave], () => new DigitalLoopModem(), DigitalLoopFaults.All);

    public static BurstFormat FormatOf(Arguments arguments) => new(arguments.Get(Layout), arguments.Get(Parity));

    public static MasterBus BusOf(Arguments arguments) =>
        MasterBus.From(new Message(arguments.Get(Slots), Slots.Name, cause => new InputException(cause)));
}
