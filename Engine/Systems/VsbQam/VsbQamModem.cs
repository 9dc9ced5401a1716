using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.VsbQam;

/// <summary>The reference modem of US 4,730,345, wired from its blocks. The properties are those blocks.</summary>
internal sealed class VsbQamModem : IModem
{
    private const int EqualiserTaps = 15;

    /// <summary>Symbols and samples per symbol to the waveform.</summary>
    public Func<Complex32[], int, Complex32[]> Shaper { get; init; } = SidebandFilters.Shape;

    public FeedbackDecoder Decoder { get; init; } = new();

    /// <summary>The step of the equaliser's normalised LMS after training.</summary>
    public double TrackingStep { get; init; } = 0.05;

    public DataStream Run(FunctionCall call)
    {
        var arguments = call.Arguments;
        BurstFormat Format() => new(arguments.Integer("M"));
        return call.Function.ShortName switch
        {
            "modulate" => new IqStream(Shaper(Format().Burst(call.Bits, arguments.Integer("train")), arguments.Integer("sps"))),
            "lookup" => new MessageStream(arguments.Text("table") == "estimate"
                ? TableLookup.Estimate(Decoder.Tables, call.Message)
                : TableLookup.Correct(Decoder.Tables, call.Message)),
            "decode" => new SymbolStream(Decoder.Decode(call.Iq, Format(), StateOf(arguments, Format()))),
            "receive" => new BitStream(Receive(call.Iq, Format(), arguments.Integer("sps"), arguments.Integer("train"))),
            _ => throw call.Unknown(),
        };
    }

    private static DecoderState StateOf(Arguments arguments, BurstFormat format)
    {
        var state = new Message(arguments.Json("state"), "state", cause => new InputException($"parameter {cause}"));
        return Array.ConvertAll(state.Items(), value => TableLookup.Value(value, format.Peak)) is [var a, var b, var c, var d]
            ? new DecoderState(a, b, c, d)
            : throw state.Mismatch("a list of four values");
    }

    private byte[] Receive(Complex32[] samples, BurstFormat format, int samplesPerSymbol, int trainingSymbols)
    {
        const int LeadIn = SidebandFilters.SpanSymbols;
        var header = format.Header(trainingSymbols);
        int overhead = (2 * LeadIn) + header.Length + BurstFormat.TailSymbols;
        int payloadSymbols = ((samples.Length + (samplesPerSymbol / 2)) / samplesPerSymbol) - overhead;
        if (payloadSymbols < 0)
        {
            throw new InputException($"a burst has at least {overhead * samplesPerSymbol} samples, not {samples.Length}");
        }

        // The equaliser aims at I + jQ and leaves the interference to the decoder. The header's last level depends on the
        // payload, so training stops one symbol short, and tracking and decoding start there.
        int trained = header.Length - 1;
        var filtered = SidebandFilters.Receive(samples, samplesPerSymbol);
        var equaliser = new AdaptiveEqualiser(EqualiserTaps);
        equaliser.Train(filtered, LeadIn, BurstFormat.ReceivedLevels(header).AsSpan(0, trained));
        var levels = equaliser.Track(filtered, LeadIn + trained, payloadSymbols + 2, TrackingStep, output =>
            new Complex32(Decoder.Slice(output.Real, format.PeakLevel), Decoder.Slice(output.Imaginary, format.PeakLevel)));

        var state =
            new DecoderState((int)header[^2].Real, (int)header[^2].Imaginary, (int)header[^1].Real, (int)header[^1].Imaginary);
        return format.Demap(Decoder.Decode(levels, format, state)[2..]);
    }
}
