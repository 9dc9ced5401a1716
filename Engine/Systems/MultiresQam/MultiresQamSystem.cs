using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>The embodiments that carry frames.</summary>
internal enum FrameProfile
{
    [Word("sc")]
    SingleCarrier,
    Tape,
    Ofdm,
}

internal enum PictureMode
{
    Split,
    Merge,
}

internal enum LinkDirection
{
    Down,
    Up,
}

/// <summary>The device functions of multires-qam: shifted QAM, ASK and FSK that carry streams of unequal robustness.</summary>
internal static class MultiresQamSystem
{
    public static readonly Parameter<SignalKind> Kind = Parameter.Choice<SignalKind>("kind");
    public static readonly Parameter<int> Order = Parameter.Choice("m", 16, 4, 8, 32, 64, 256);
    public static readonly Parameter<int> FrameOrder = Parameter.Choice("m", 16, 4, 32, 64);
    public static readonly Parameter<double> Shift = Parameter.Real("n", 1, 0, 15);
    public static readonly Parameter<double?> ShiftOrAuto = Parameter.RealOr("auto", "n", 1, 0, 15);
    public static readonly Parameter<double> FineStep = Parameter.Real("A3", 0, 0, 3.5);
    public static readonly Parameter<Scaling> Norm = Parameter.Choice<Scaling>("norm");
    public static readonly Parameter<int> Depth = Parameter.Integer("depth", 4, 1, 4);
    public static readonly Parameter<FrameProfile> Profile = Parameter.Choice<FrameProfile>("profile");
    public static readonly Parameter<string> FrameLayout = Parameter.Text("layout", "FOUR", Layout.Accepts);
    public static readonly Parameter<int> SlotInterval = Parameter.Integer("IT", 0, 0, 255);
    public static readonly Parameter<PictureMode> Mode = Parameter.Choice<PictureMode>("mode");
    public static readonly Parameter<int> PictureSize = Parameter.Integer("size", 256, 4, 4096);
    public static readonly Parameter<int> LayerCount = Parameter.Choice("layers", 3, 4);
    public static readonly Parameter<int> KeptLayers = Parameter.Integer("kept", 4, 1, 4);
    public static readonly Parameter<LinkDirection> Link = Parameter.Choice<LinkDirection>("link");

    public static readonly Parameter<CarrierSource> Carrier =
        Parameter.Choice("carrier", CarrierSource.UniqueWord, CarrierSource.Slots, CarrierSource.SixteenthPower);

    public static readonly DeviceFunction<MultiresQamModem> Map = new(
        "multires-qam/map", "The bits of D1, D2, ... of each symbol to a signal")
    {
        Input = StreamType.Bits,
        Output = StreamType.Iq(),
        Parameters = [Kind, Order, Shift, FineStep, Norm],
        Contract = MultiresQamContracts.OfMap,
        Handler = (_, call) => new IqStream(MappingOf(call.Arguments).Map(call.Bits)),
    };

    public static readonly DeviceFunction<MultiresQamModem> Demap = new(
        "multires-qam/demap", "That signal to the bits of its first streams; with n=auto, to those and the shift")
    {
        Input = StreamType.Iq(),
        Output = StreamType.Bits,
        OutputFor = arguments => arguments.Get(ShiftOrAuto) is null ? StreamType.Message : StreamType.Bits,
        Parameters = [Kind, Order, ShiftOrAuto, FineStep, Norm, Depth],
        Contract = MultiresQamContracts.OfDemap,
        Handler = (_, call) => call.Get(ShiftOrAuto) is { } shift
            ? new BitStream(MappingOf(call.Arguments, shift).Demap(call.Iq, call.Get(Depth)))
            : new MessageStream(BlindDemapper.Demap(call.Iq, call.Get(Kind), call.Get(Order), call.Get(Depth))),
    };

    public static readonly DeviceFunction<MultiresQamModem> Tx = new(
        "multires-qam/tx", "Packets in the order of the layout to frames")
    {
        Input = StreamType.Bytes,
        Output = StreamType.Iq(),
        OutputFor = SignalType,
        Parameters = [Profile, FrameLayout, FrameOrder, Shift, SlotInterval],
        Contract = MultiresQamContracts.OfTx,
        Handler = (modem, call) =>
        {
            var mode = new FrameMode(call.Get(FrameOrder), call.Get(Shift), call.Get(SlotInterval));
            return modem.Transmit(call.Bytes, call.Get(Profile), LayoutOf(call), mode);
        },
    };

    public static readonly DeviceFunction<MultiresQamModem> Rx = new(
        "multires-qam/rx", "Finds frames, and reads the mode and the packets of each")
    {
        Input = StreamType.Iq(),
        InputFor = SignalType,
        Output = StreamType.Message,
        Parameters = [Profile, FrameLayout, Carrier],
        Contract = MultiresQamContracts.OfRx,
        Handler = (modem, call) =>
            new MessageStream(modem.Receive(call.Input, call.Get(Profile), LayoutOf(call), call.Get(Carrier))),
    };

    public static readonly DeviceFunction<MultiresQamModem> Video = new(
        "multires-qam/video", "Splits a square picture into layers, or merges the first of them")
    {
        Input = StreamType.Real(),
        Output = StreamType.Real(),
        Parameters = [Mode, PictureSize, LayerCount, KeptLayers],
        Contract = MultiresQamContracts.OfVideo,
        Handler = (modem, call) => call.Get(Mode) == PictureMode.Split
            ? new RealStream(modem.Picture.Split(call.Real, call.Get(PictureSize), call.Get(LayerCount)))
            : new RealStream(modem.Picture.Merge(call.Real, call.Get(PictureSize), call.Get(LayerCount), call.Get(KeptLayers))),
    };

    public static readonly DeviceFunction<MultiresQamModem> PlanSlots = new(
        "multires-qam/plan", "Gives each call a mode and a time slot")
    {
        Input = StreamType.Message,
        Output = StreamType.Message,
        Parameters = [Link],
        Contract = MultiresQamContracts.OfPlanSlots,
        Handler = (_, call) => new MessageStream(SlotPlanner.Plan(call.Message, call.Get(Link))),
    };

    public static ModemSystem Definition { get; } =
        new("multires-qam", [Map, Demap, Tx, Rx, Video, PlanSlots], () => new MultiresQamModem(), MultiresQamFaults.All);

    /// <param name="arguments">Those of <see cref="Map"/>.</param>
    public static Mapping MappingOf(Arguments arguments) => MappingOf(arguments, arguments.Get(Shift));

    private static Mapping MappingOf(Arguments arguments, double shift) =>
        new(arguments.Get(Kind), arguments.Get(Order), shift, arguments.Get(FineStep), arguments.Get(Norm));

    private static Layer[] LayoutOf(FunctionCall call) => Layout.Parse(call.Get(FrameLayout));

    private static StreamType SignalType(Arguments arguments) => arguments.Get(Profile) switch
    {
        FrameProfile.Tape => StreamType.Real(),
        FrameProfile.Ofdm => StreamType.Iq(MultiCarrier.SampleRateHz),
        _ => StreamType.Iq(),
    };
}
