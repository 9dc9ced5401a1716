using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>The device functions of contactless-card: a field-powered PSK and FSK card, and its reader.</summary>
internal static class ContactlessCardSystem
{
    private static readonly Parameter Pfsel = Parameter.Choice("pfsel", 1, 0);
    private static readonly Parameter Txsel = Parameter.Choice("txsel", 1, 0);
    private static readonly StreamType Trace = StreamType.Real(CardFormat.SampleRateHz);

    public static ModemSystem Definition { get; } = new(
        "contactless-card",
        [
            new("contactless-card/gate", "Data bits to the drive of Tr1, one bit a tick", StreamType.Bits, StreamType.Bits,
                Pfsel, Txsel, Parameter.Integer("ticksPerBit", CardFormat.CyclesPerBit, 1, 1024)),
            new("contactless-card/antenna", "Data bits to the tank's voltage, with no field", StreamType.Bits, Trace,
                Pfsel, Txsel, Parameter.Flag("sustain", true)),
            new("contactless-card/reader-rx", "The reader's input from the reply's start to frame bits", Trace, StreamType.Bits,
                Pfsel, Txsel, Parameter.Choice("field", "continuous", "pulsed")),
            new("contactless-card/configure", "Sets the card's pins and the reader", StreamType.Message, StreamType.Message,
                Parameter.Real("k", ContactlessCardModem.DefaultCoupling, 0, 0.5), Parameter.Real("c1", 452.3, 200, 1000)),
            new("contactless-card/transact", "One exchange: a command to its status and data",
                StreamType.Message, StreamType.Message,
                Parameter.Flag("noise", false), Parameter.Integer("seed", 0, 0, int.MaxValue),
                Parameter.Integer("flipBit", -1, -1, CardFormat.CommandBits - 1)),
            new("contactless-card/probe", "One exchange: a command to a trace, from power-on", StreamType.Message, Trace,
                Parameter.Choice("trace", "v", "vdd", "y")),
        ],
        () => new ContactlessCardModem(),
        ContactlessCardFaults.All);
}
