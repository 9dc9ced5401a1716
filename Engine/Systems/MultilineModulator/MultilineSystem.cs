using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>The device functions of multiline-modulator: a time-shared FSK, DPSK and multifrequency modulator.</summary>
internal static class MultilineSystem
{
    /// <summary>For setting or reading the LCW of any mode. Each function accepts only those of its own.</summary>
    public static readonly Parameter<Lcw> AnyLcw = Parameter.Choice<Lcw>("lcw");

    public static readonly Parameter<bool> Shaped = Parameter.Flag("shaped", true);
    public static readonly Parameter<DpskShape> Shape = Parameter.Choice<DpskShape>("shape");
    public static readonly Parameter<bool> Invert = Parameter.Flag("invert", false);
    public static readonly Parameter<int> SymbolSamples =
        Parameter.Integer("samplesPerSymbol", MfWord.SamplesPerSymbol, 1, 1_000_000);
    public static readonly Parameter<int> SampleCount = Parameter.Integer("samples", 3600, 1, 1_000_000);
    public static readonly Parameter<int> LineCount = Parameter.Integer("n", Multiplexer.MostLines, 1, Multiplexer.MostLines);

    private static readonly StreamType Audio = StreamType.Real(PhaseRom.SampleRateHz);

    public static readonly DeviceFunction<MultilineModem> Fsk = new("multiline-modulator/fsk", "Data bits to an FSK signal")
    {
        Input = StreamType.Bits,
        Output = Audio,
        Parameters = [LcwOf<FskWord>(), Shaped],
        Contract = MultilineContracts.OfFsk,
        Handler = (modem, call) => new RealStream(modem.Fsk(WordOf<FskWord>(call), call.Bits, call.Get(Shaped)).Run()),
    };

    public static readonly DeviceFunction<MultilineModem> Dpsk = new("multiline-modulator/dpsk", "Data bits to a DPSK signal")
    {
        Input = StreamType.Bits,
        Output = Audio,
        Parameters = [LcwOf<DpskWord>(), Shape, Invert],
        Contract = MultilineContracts.OfDpsk,
        Handler = (modem, call) =>
        {
            byte[] bits = call.Get(Invert) ? Array.ConvertAll(call.Bits, bit => (byte)(1 - bit)) : call.Bits;
            return new RealStream(modem.Dpsk(WordOf<DpskWord>(call), bits, call.Get(Shape)).Run());
        },
    };

    public static readonly DeviceFunction<MultilineModem> Mf = new(
        "multiline-modulator/mf", "Symbols 0 to 15 to pairs of tones; -1 is a pause")
    {
        Input = StreamType.Symbols,
        Output = Audio,
        Parameters = [LcwOf<MfWord>(), SymbolSamples],
        Contract = MultilineContracts.OfMf,
        Handler = (_, call) =>
            new RealStream(new MfProgram(WordOf<MfWord>(call), MfSymbols(call), call.Get(SymbolSamples)).Run()),
    };

    public static readonly DeviceFunction<MultilineModem> Multiline = new(
        "multiline-modulator/multiline", "For each line a list of {at, lcw, data}, to the lines' samples, interleaved")
    {
        Input = StreamType.Message,
        Output = StreamType.Real(),
        Parameters = [SampleCount, LineCount],
        Contract = MultilineContracts.OfMultiline,
        Handler = (modem, call) => new RealStream(modem.ServeLines(call.Message, call.Get(LineCount), call.Get(SampleCount))),
    };

    public static readonly DeviceFunction<MultilineModem> LineFilter = new(
        "multiline-modulator/line-filter", "The converter's hold and the one RC filter")
    {
        Input = Audio,
        Output = StreamType.Real(MultilineModem.LineOversampling * PhaseRom.SampleRateHz),
        Contract = MultilineContracts.OfLineFilter,
        Handler = (_, call) => new RealStream(MultilineModem.FilterLine(call.Real)),
    };

    public static ModemSystem Definition { get; } =
        new("multiline-modulator", [Fsk, Dpsk, Mf, Multiline, LineFilter], () => new MultilineModem(), MultilineFaults.All);

    /// <summary>The function that serves an LCW on a line alone.</summary>
    public static DeviceFunction FunctionFor(LineControlWord word) => word switch
    {
        FskWord => Fsk,
        DpskWord => Dpsk,
        _ => Mf,
    };

    public static T WordOf<T>(FunctionCall call)
        where T : LineControlWord => LineControlWord.Of<T>(call.Get(AnyLcw));

    private static Parameter<Lcw> LcwOf<T>()
        where T : LineControlWord =>
        Parameter.Choice(AnyLcw.Name, LineControlWord.All.OfType<T>().Select(word => word.Id).ToArray());

    private static int[] MfSymbols(FunctionCall call)
    {
        int bad = call.Symbols.AsSpan().IndexOfAnyExceptInRange(MfWord.Pause, MfWord.HighestSymbol);
        if (bad >= 0)
        {
            throw new InputException($"{call}: symbol {bad} is {call.Symbols[bad]}; it must be 0 to 15, or -1 for a pause");
        }

        return call.Symbols;
    }
}
