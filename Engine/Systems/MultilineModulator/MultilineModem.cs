using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>
/// The reference: the three modulators, alone or sharing the datapath, and the one filter that serves them all.
/// </summary>
internal sealed class MultilineModem : ReferenceModem
{
    public const int LineOversampling = 8;
    private const double LineFilterCornerHz = 4000;

    public StoredWords Memories { get; init; } = new();

    public Multiplexer Multiplexer { get; init; } = new();

    public static float[] FilterLine(float[] samples)
    {
        double alpha = 1 - Math.Exp(-Math.Tau * LineFilterCornerHz / (LineOversampling * PhaseRom.SampleRateHz));
        return OnePoleFilter.Smooth(new RectangularPulses(LineOversampling).Shape(samples), alpha);
    }

    public FskProgram Fsk(FskWord word, byte[] bits, bool shaped) => new(word, Memories.Fsk(word), bits, shaped);

    public DpskProgram Dpsk(DpskWord word, byte[] bits, DpskShape shape)
    {
        Bits.RequireMultiple(bits.Length, word.BitsPerBaud, "baud");
        return new DpskProgram(Array.ConvertAll(word.StepsDegrees, Memories.Dpsk), Bits.ToWords(bits, word.BitsPerBaud), shape);
    }

    /// <summary>Lines that the message leaves out are silent.</summary>
    public float[] ServeLines(Message lines, int lineCount, int samples)
    {
        var given = lines.Items();
        if (given.Length > lineCount)
        {
            throw lines.Mismatch($"a list of at most n = {lineCount} lines");
        }

        LcwWrite[] WritesOf(int line) =>
            line < given.Length ? [.. given[line].Items().Select(Write).OrderBy(write => write.AtSample)] : [];
        return Multiplexer.Run([.. Enumerable.Range(0, lineCount).Select(WritesOf)], samples);
    }

    private LcwWrite Write(Message write)
    {
        int atSample = write["at"].Integer(0);
        var word = LineControlWord.Of<LineControlWord>(write["lcw"].OneOf<Lcw>());
        var data = write["data"];
        LineProgram program = word switch
        {
            FskWord fsk => Fsk(fsk, data.Bits(), shaped: true),
            DpskWord dpsk => Dpsk(dpsk, data.Bits(), DpskShape.Full),
            _ => new MfProgram((MfWord)word, data.Integers(MfWord.Pause, MfWord.HighestSymbol), MfWord.SamplesPerSymbol),
        };
        return new LcwWrite(atSample, program);
    }
}
