using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>The device functions of contactless-card: a field-powered PSK and FSK card, and its reader.</summary>
internal static class ContactlessCardSystem
{
    public const int NoFlip = -1;

    public static readonly Parameter<int> Pfsel = Parameter.Choice("pfsel", 1, 0);
    public static readonly Parameter<int> Txsel = Parameter.Choice("txsel", 1, 0);
    public static readonly Parameter<int> TicksPerBit = Parameter.Integer("ticksPerBit", CardFormat.CyclesPerBit, 1, 1024);
    public static readonly Parameter<bool> Sustain = Parameter.Flag("sustain", true);
    public static readonly Parameter<FieldMode> Field = Parameter.Choice<FieldMode>("field");
    public static readonly Parameter<double> Coupling = Parameter.Real("k", ContactlessCardModem.DefaultCoupling, 0, 0.5);
    public static readonly Parameter<double> C1Picofarads = Parameter.Real("c1", 452.3, 200, 1000);
    public static readonly Parameter<bool> Noise = Parameter.Flag("noise", false);
    public static readonly Parameter<int> NoiseSeed = Parameter.Integer("seed", 0, 0, int.MaxValue);
    public static readonly Parameter<int> FlipBit = Parameter.Integer("flipBit", NoFlip, NoFlip, CardFormat.CommandBits - 1);
    public static readonly Parameter<ScopeTrace> Trace = Parameter.Choice<ScopeTrace>("trace");

    private static readonly StreamType Volts = StreamType.Real(CardFormat.SampleRateHz);

    public static readonly DeviceFunction<ContactlessCardModem> Gate = new(
        "contactless-card/gate", "Data bits to the drive of Tr1, one bit a tick")
    {
        Input = StreamType.Bits,
        Output = StreamType.Bits,
        Parameters = [Pfsel, Txsel, TicksPerBit],
        Contract = ContactlessCardContracts.OfGate,
        Handler = (modem, call) => new BitStream(modem.Gate.Drive(call.Bits, ModeOf(call), call.Get(TicksPerBit))),
    };

    public static readonly DeviceFunction<ContactlessCardModem> Antenna = new(
        "contactless-card/antenna", "Data bits to the tank's voltage, with no field")
    {
        Input = StreamType.Bits,
        Output = Volts,
        Parameters = [Pfsel, Txsel, Sustain],
        Contract = ContactlessCardContracts.OfAntenna,
        Handler = (modem, call) =>
            new RealStream(modem.Antenna(call.Bits, ModeOf(call), call.Get(Sustain)), CardFormat.SampleRateHz),
    };

    public static readonly DeviceFunction<ContactlessCardModem> ReaderRx = new(
        "contactless-card/reader-rx", "The reader's input from the reply's start to frame bits")
    {
        Input = Volts,
        Output = StreamType.Bits,
        Parameters = [Pfsel, Txsel, Field],
        Contract = ContactlessCardContracts.OfReaderRx,
        Handler = (_, call) => new BitStream(ReaderReceiver.Decode(call.Real, ModeOf(call), call.Get(Field))),
    };

    public static readonly DeviceFunction<ContactlessCardModem> Configure = new(
        "contactless-card/configure", "Sets the card's pins and the reader")
    {
        Input = StreamType.Message,
        Output = StreamType.Message,
        Parameters = [Coupling, C1Picofarads],
        Contract = ContactlessCardContracts.OfConfigure,
        Handler = (modem, call) =>
            new MessageStream(modem.Configure(CardSetUp.From(call.Message), call.Get(Coupling), call.Get(C1Picofarads) * 1e-12)),
    };

    public static readonly DeviceFunction<ContactlessCardModem> Transact = new(
        "contactless-card/transact", "One exchange: a command to its status and data")
    {
        Input = StreamType.Message,
        Output = StreamType.Message,
        Parameters = [Noise, NoiseSeed, FlipBit],
        Contract = ContactlessCardContracts.OfTransact,
        Handler = (modem, call) =>
            new MessageStream(modem.Transact(CommandOf(call), call.Get(FlipBit), call.Get(Noise) ? call.Get(NoiseSeed) : null)),
    };

    public static readonly DeviceFunction<ContactlessCardModem> Probe = new(
        "contactless-card/probe", "One exchange: a command to a trace, from power-on")
    {
        Input = StreamType.Message,
        Output = Volts,
        Parameters = [Trace],
        Contract = ContactlessCardContracts.OfProbe,
        Handler = (modem, call) =>
            new RealStream(modem.Exchange(CommandOf(call), NoFlip)[call.Get(Trace)], CardFormat.SampleRateHz),
    };

    public static ModemSystem Definition { get; } = new(
        "contactless-card",
        [Gate, Antenna, ReaderRx, Configure, Transact, Probe],
        () => new ContactlessCardModem(),
        ContactlessCardFaults.All);

    public static Setting[] SettingsOf(CardMode mode) => [Pfsel.Is(mode.Psk ? 1 : 0), Txsel.Is(mode.OnChange ? 1 : 0)];

    public static byte[] CommandOf(FunctionCall call)
    {
        var command = call.Message["command"];
        if (command.Bytes().Length != CardFormat.CommandBytes)
        {
            throw command.Mismatch($"{CardFormat.CommandBytes} bytes, such as \"010004\"");
        }

        return command.Bytes();
    }

    private static CardMode ModeOf(FunctionCall call) => CardMode.OfPins(call.Get(Pfsel), call.Get(Txsel));
}
