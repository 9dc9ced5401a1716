using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.VsbQam;

/// <summary>The reference modem of US 4,730,345, wired from its parts. The properties are those parts.</summary>
internal sealed class VsbQamModem : ReferenceModem
{
    private const int EqualiserTaps = 15;

    public SidebandFilters Filters { get; init; } = new();

    public FeedbackDecoder Decoder { get; init; } = new();

    /// <summary>The step of the equaliser's normalised LMS after training.</summary>
    public double TrackingStep { get; init; } = 0.05;

    public byte[] Receive(Complex32[] samples, BurstFormat format, int samplesPerSymbol, int trainingSymbols)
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

        int[] values = Decoder.Decode(levels, format, DecoderState.Of(previous: header[^2], current: header[^1]));

        // The first two values are the header's last symbol.
        return format.Demap(values[2..]);
    }
}
