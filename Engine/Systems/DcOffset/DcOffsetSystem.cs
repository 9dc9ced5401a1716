using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DcOffset;

/// <summary>The device functions of dc-offset: DC offset compensation from a balanced sync word.</summary>
internal static class DcOffsetSystem
{
    public static readonly Parameter<int> Levels = Parameter.Choice("levels", 2, 4);
    public static readonly Parameter<int> SamplesPerSymbol = Parameter.Integer("sps", 4, 1, 256);
    public static readonly Parameter<string> SyncWord = Parameter.Text("sync", "0000100111010111", "a string of 0 and 1");
    public static readonly Parameter<int> FirstSyncSample = Parameter.Integer("first", 416, 0, 1_000_000_000);
    public static readonly Parameter<int> PeriodSymbols = Parameter.Integer("period", HalfFrame.Symbols, 1, 1_000_000);
    public static readonly Parameter<double> Alpha = Parameter.Real("alpha", 0.125, 0, 1);
    public static readonly Parameter<double> Gain = Parameter.Real("gain", 1, 1e-6, 1e6);

    private static readonly Parameter[] OfEstimator = [SamplesPerSymbol, SyncWord, FirstSyncSample, PeriodSymbols, Alpha, Gain];

    public static readonly DeviceFunction<DcOffsetModem> Frame = new(
        "dc-offset/frame", "Command and voice bits to half frames of baseband samples")
    {
        Input = StreamType.Bits,
        Output = StreamType.Real(),
        Parameters = [Levels, SamplesPerSymbol, SyncWord],
        Contract = DcOffsetContracts.OfFrame,
        Handler = (_, call) =>
        {
            float[] symbols = new HalfFrame(call.Get(Levels)).Build(call.Bits, Bits.Parse(call.Get(SyncWord)));
            return new RealStream(new RectangularPulses(call.Get(SamplesPerSymbol)).Shape(symbols));
        },
    };

    public static readonly DeviceFunction<DcOffsetModem> Estimate = new(
        "dc-offset/estimate", "Samples to one smoothed offset estimate for each sync word")
    {
        Input = StreamType.Real(),
        Output = StreamType.Real(),
        Parameters = OfEstimator,
        Contract = DcOffsetContracts.OfEstimate,
        Handler = (modem, call) => new RealStream(modem.Estimate(call.Real, OptionsOf(call))),
    };

    public static readonly DeviceFunction<DcOffsetModem> Compensate = new(
        "dc-offset/compensate", "Samples to the same samples less the latest estimate")
    {
        Input = StreamType.Real(),
        Output = StreamType.Real(),
        Parameters = OfEstimator,
        Contract = DcOffsetContracts.OfCompensate,
        Handler = (modem, call) => (RealStream)call.Input with { Samples = modem.Compensate(call.Real, OptionsOf(call)) },
    };

    public static readonly DeviceFunction<DcOffsetModem> Receive = new("dc-offset/receive", "Samples to command and voice bits")
    {
        Input = StreamType.Real(),
        Output = StreamType.Bits,
        Parameters = [.. OfEstimator, Levels],
        Contract = DcOffsetContracts.OfReceive,
        Handler = (modem, call) => new BitStream(modem.Receive(call.Real, OptionsOf(call), new HalfFrame(call.Get(Levels)))),
    };

    public static ModemSystem Definition { get; } =
        new("dc-offset", [Frame, Estimate, Compensate, Receive], () => new DcOffsetModem(), DcOffsetFaults.All);

    public static SyncSchedule ScheduleOf(Arguments arguments)
    {
        byte[] word = Bits.Parse(arguments.Get(SyncWord));
        int periodSymbols = arguments.Get(PeriodSymbols);
        if (word.Length == 0 || word.Length > periodSymbols)
        {
            throw new InputException($"a sync word holds 1 to {periodSymbols} bits (the period), not {word.Length}");
        }

        int samplesPerSymbol = arguments.Get(SamplesPerSymbol);
        return new SyncSchedule(word, samplesPerSymbol, arguments.Get(FirstSyncSample), periodSymbols * samplesPerSymbol);
    }

    private static EstimatorOptions OptionsOf(FunctionCall call) =>
        new(ScheduleOf(call.Arguments), call.Get(Alpha), call.Get(Gain));
}
