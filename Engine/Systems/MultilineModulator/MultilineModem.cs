using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>
/// The reference: the three modulators, alone or sharing the datapath, and the one filter that serves them all.
/// </summary>
internal sealed class MultilineModem : IModem
{
    public const int LineOversampling = 8;
    private const double LineFilterCornerHz = 4000;

    public Func<FskWord, FskRom> FskRoms { get; init; } = FskRom.For;

    /// <summary>The words for a phase step of so many degrees.</summary>
    public Func<double, DpskRom> DpskRoms { get; init; } = DpskRom.For;

    public Multiplexer Multiplexer { get; init; } = new();

    public DataStream Run(FunctionCall call) => new RealStream(call.Function.ShortName switch
    {
        "fsk" => Fsk(Word<FskWord>(call), call.Bits, call.Arguments.Flag("shaped")).Run(),
        "dpsk" => Dpsk(
            Word<DpskWord>(call),
            call.Arguments.Flag("invert") ? [.. call.Bits.Select(bit => (byte)(1 - bit))] : call.Bits,
            Enum.Parse<DpskShape>(call.Arguments.Text("shape"), ignoreCase: true)).Run(),
        "mf" => new MfProgram(Word<MfWord>(call), MfSymbols(call), call.Arguments.Integer("samplesPerSymbol")).Run(),
        "multiline" => Multiplexer.Run(Lines(call.Message, call.Arguments.Integer("n")), call.Arguments.Integer("samples")),
        "line-filter" => OnePoleFilter.Smooth(
            new RectangularPulses(LineOversampling).Shape(call.Real),
            1 - Math.Exp(-Math.Tau * LineFilterCornerHz / (LineOversampling * PhaseRom.SampleRateHz))),
        _ => throw call.Unknown(),
    });

    private static T Word<T>(FunctionCall call)
        where T : LineControlWord => LineControlWord.Named<T>(call.Arguments.Text("lcw"));

    private static int[] MfSymbols(FunctionCall call) =>
        call.Symbols.AsSpan().IndexOfAnyExceptInRange(MfWord.Pause, 15) is >= 0 and var bad
        ? throw new InputException($"{call}: symbol {bad} is {call.Symbols[bad]}; it must be 0 to 15, or -1 for a pause")
        : call.Symbols;

    private FskProgram Fsk(FskWord word, byte[] bits, bool shaped) => new(word, FskRoms(word), bits, shaped);

    private DpskProgram Dpsk(DpskWord word, byte[] bits, DpskShape shape)
    {
        Bits.RequireMultiple(bits.Length, word.BitsPerBaud, "baud");
        return new DpskProgram([.. word.StepsDegrees.Select(DpskRoms)], Bits.ToWords(bits, word.BitsPerBaud), shape);
    }

    private LcwWrite[][] Lines(Message lines, int count) => lines.Items() is var given && given.Length <= count
        ? [.. Enumerable.Range(0, count).Select(line => line < given.Length
            ? given[line].Items().Select(Write).OrderBy(write => write.AtSample).ToArray()
            : [])]
        : throw lines.Mismatch($"a list of at most n = {count} lines");

    private LcwWrite Write(Message write) => new(
        write["at"].Integer(0),
        LineControlWord.Named<LineControlWord>(write["lcw"].OneOf(LineControlWord.Names<LineControlWord>())) switch
        {
            FskWord word => Fsk(word, write["data"].Bits(), shaped: true),
            DpskWord word => Dpsk(word, write["data"].Bits(), DpskShape.Full),
            var word => new MfProgram((MfWord)word, write["data"].Integers(MfWord.Pause, 15), MfWord.SamplesPerSymbol),
        });
}
