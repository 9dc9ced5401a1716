using System.Text.Json.Nodes;
using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.SteppedQam;

internal enum QamMode
{
    [Word("ss")]
    Stepped,
    Square,
}

/// <summary>The device functions of stepped-qam: gain and offset control for 256-point stepped-square QAM.</summary>
internal static class SteppedQamSystem
{
    public static readonly Parameter<QamMode> Mode = Parameter.Choice<QamMode>("mode");
    public static readonly Parameter<bool> Equalize = Parameter.Flag("equalize", true);
    public static readonly Parameter<int> Threshold = Parameter.Integer("threshold", 4, 0, 1_000_000);
    public static readonly Parameter<int> BlockSymbols = Parameter.Integer("block", 512, 1, 1_000_000);

    public static readonly Parameter<JsonNode> StepDivisors =
        Parameter.Json("steps", "[2048,128]", "the divisors of the gain command and the DC command, as a list of two");

    public static readonly DeviceFunction<SteppedQamModem> Map = new("stepped-qam/map", "Bytes to points on odd integers")
    {
        Input = StreamType.Bytes,
        Output = StreamType.Iq(),
        Parameters = [Mode],
        Contract = SteppedQamContracts.OfMap,
        Handler = (_, call) => new IqStream(SteppedSquare.For(call.Get(Mode)).Map(call.Bytes)),
    };

    public static readonly DeviceFunction<SteppedQamModem> Slice = new(
        "stepped-qam/slice", "Each sample to D1, D2, E and T of I, then of Q")
    {
        Input = StreamType.Iq(),
        Output = StreamType.Symbols,
        Parameters = [Mode, Equalize],
        Contract = SteppedQamContracts.OfSlice,
        Handler = (modem, call) => new SymbolStream(modem.Slice(call.Iq, SlicerOf(call))),
    };

    public static readonly DeviceFunction<SteppedQamModem> Demap = new("stepped-qam/demap", "Each sample to a byte")
    {
        Input = StreamType.Iq(),
        Output = StreamType.Bytes,
        Parameters = [Mode],
        Contract = SteppedQamContracts.OfDemap,
        Handler = (modem, call) => new ByteStream(modem.Demap(call.Iq, call.Get(Mode))),
    };

    public static readonly DeviceFunction<SteppedQamModem> Count = new(
        "stepped-qam/count", "One block to each rail's counts P, N and C and its commands dc and gain")
    {
        Input = StreamType.Iq(),
        Output = StreamType.Message,
        Parameters = [Mode, Equalize, Threshold],
        Contract = SteppedQamContracts.OfCount,
        Handler = (modem, call) => new MessageStream(modem.CountReport(call.Iq, SlicerOf(call), call.Get(Threshold))),
    };

    public static readonly DeviceFunction<SteppedQamModem> Track = new(
        "stepped-qam/track", "Samples to bytes, and to each rail's gain and offset after each block")
    {
        Input = StreamType.Iq(),
        Output = StreamType.Message,
        Parameters = [Mode, Equalize, Threshold, BlockSymbols, StepDivisors],
        Contract = SteppedQamContracts.OfTrack,
        Handler = (modem, call) => new MessageStream(modem.Track(call.Iq, SlicerOf(call), LoopOf(call))),
    };

    public static ModemSystem Definition { get; } =
        new("stepped-qam", [Map, Slice, Demap, Count, Track], () => new SteppedQamModem(), SteppedQamFaults.All);

    private static SlicerOptions SlicerOf(FunctionCall call) => new(call.Get(Mode), call.Get(Equalize));

    private static LoopOptions LoopOf(FunctionCall call)
    {
        var list = call.Read(StepDivisors);
        double[] divisors = list.Numbers();
        if (divisors is not [> 1, > 0])
        {
            throw list.Mismatch("a list of two divisors, the first above 1 and the second above 0");
        }

        return new LoopOptions(
            call.Get(BlockSymbols), call.Get(Threshold), GainStep: 1 / divisors[0], OffsetStep: 1 / divisors[1]);
    }
}
