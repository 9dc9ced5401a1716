using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.C4fmCqpsk;

internal enum TransmitMode
{
    C4fm,
    Cqpsk,
}

internal enum IfWidth
{
    Narrow,
    Wide,
}

internal enum IntegratorKind
{
    Box,

    [Word("si")]
    SineIntegral,
}

/// <summary>The device functions of c4fm-cqpsk: one receiver for 4-level FM and π/4-DQPSK.</summary>
internal static class C4fmCqpskSystem
{
    public static readonly Parameter<TransmitMode> Mode = Parameter.Choice<TransmitMode>("mode");
    public static readonly Parameter<double> RollOff = Parameter.Real("alpha", AirInterface.UsualRollOff, 0.05, 1);
    public static readonly Parameter<IfWidth> FilterWidth = Parameter.Choice<IfWidth>("kind");
    public static readonly Parameter<IntegratorKind> FilterKind = Parameter.Choice<IntegratorKind>("kind");
    public static readonly Parameter<IfWidth> ReceiverWidth = Parameter.Choice<IfWidth>("IF");
    public static readonly Parameter<IntegratorKind> ReceiverIntegrator = Parameter.Choice<IntegratorKind>("integrator");
    public static readonly Parameter<bool> Soft = Parameter.Flag("soft", false);

    public static readonly DeviceFunction<C4fmCqpskModem> Tx = new("c4fm-cqpsk/tx", "Data bits to a C4FM or CQPSK signal")
    {
        Input = StreamType.Bits,
        Output = Iq,
        Parameters = [Mode, RollOff],
        Contract = C4fmCqpskContracts.OfTx,
        Handler = (modem, call) => new IqStream(modem.Transmit(call.Bits, call.Get(Mode), call.Get(RollOff))),
    };

    public static readonly DeviceFunction<C4fmCqpskModem> TestPattern = new(
        "c4fm-cqpsk/pattern", "A P25 test pattern's name and length to its bits")
    {
        Input = StreamType.Message,
        Output = StreamType.Bits,
        Contract = C4fmCqpskContracts.OfTestPattern,
        Handler = (_, call) =>
        {
            string name = call.Message["name"].OneOf(TestPatterns.Names);
            int length = call.Message["length"].Integer(1, TestPatterns.MostBits);
            return new BitStream(TestPatterns.Generate(name, length));
        },
    };

    public static readonly DeviceFunction<C4fmCqpskModem> Shape = new("c4fm-cqpsk/shape", "The C4FM transmitter's shaping filter")
    {
        Input = Real,
        Output = Real,
        Contract = C4fmCqpskContracts.OfShape,
        Handler = (modem, call) => new RealStream(modem.Transmitter.Shaper.Convolve(call.Real)),
    };

    public static readonly DeviceFunction<C4fmCqpskModem> ChannelFilter = new(
        "c4fm-cqpsk/if-filter", "The receiver's channel filter")
    {
        Input = Iq,
        Output = Iq,
        Parameters = [FilterWidth],
        Contract = C4fmCqpskContracts.OfChannelFilter,
        Handler = (_, call) => new IqStream(IfFilter.Apply(call.Iq, call.Get(FilterWidth))),
    };

    public static readonly DeviceFunction<C4fmCqpskModem> IntegrateDump = new(
        "c4fm-cqpsk/integrate-dump", "The filter after the discriminator")
    {
        Input = Real,
        Output = Real,
        Parameters = [FilterKind],
        Contract = C4fmCqpskContracts.OfIntegrateDump,
        Handler = (modem, call) => new RealStream(modem.Integrator(call.Get(FilterKind)).Convolve(call.Real)),
    };

    public static readonly DeviceFunction<C4fmCqpskModem> Rx = new(
        "c4fm-cqpsk/rx", "A signal of either mode to bits, or to soft symbols")
    {
        Input = Iq,
        Output = StreamType.Bits,
        OutputFor = arguments => arguments.Get(Soft) ? StreamType.Real() : StreamType.Bits,
        Parameters = [ReceiverWidth, ReceiverIntegrator, Soft],
        Contract = C4fmCqpskContracts.OfRx,
        Handler = (modem, call) =>
        {
            float[] soft = modem.Receive(call.Iq, call.Get(ReceiverWidth), call.Get(ReceiverIntegrator));
            return call.Get(Soft) ? new RealStream(soft) : new BitStream(AirInterface.Decide(soft));
        },
    };

    public static ModemSystem Definition { get; } = new(
        "c4fm-cqpsk",
        [Tx, TestPattern, Shape, ChannelFilter, IntegrateDump, Rx],
        () => new C4fmCqpskModem(),
        C4fmCqpskFaults.All);

    private static StreamType Iq => StreamType.Iq(AirInterface.SampleRateHz);

    private static StreamType Real => StreamType.Real(AirInterface.SampleRateHz);
}
