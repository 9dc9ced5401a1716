using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Modulation;
using TestBench.Engine.Synchronisation;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>The OFDM frame of the ninth embodiment: two reference symbols, a header symbol and the payload.</summary>
internal static class MultiCarrier
{
    public const double SampleRateHz = 8e6;

    private const int Cells = 384;
    private const int HeaderSymbol = 2;
    private const int OverheadSymbols = 3;

    // The window opens this much early, so that a path between two samples stays inside the prefix.
    private const int EarlySamples = 2;

    public static Ofdm Ofdm { get; } =
        new(fftSize: 512, prefixLength: 64, [.. Enumerable.Range(-Cells / 2, Cells + 1).Where(carrier => carrier != 0)]);

    private static OfdmChannelFit ChannelFit => field ??= new(Ofdm);

    // Only the start of the reference symbol, so that a carrier offset does not turn it far.
    private static PreambleSearch Search { get; } = new(Ofdm.Modulate(Overhead.PnSymbols)[..128], threshold: 0.28, peakSpan: 64);

    public static Complex32[] Frame(FrameHeader header, Complex32[] payload)
    {
        var reference = Overhead.PnSymbols;
        int spareCells = (Cells - (payload.Length % Cells)) % Cells;
        return Ofdm.Modulate([.. reference, .. reference, .. header.Repeated(Cells), .. payload, .. reference[..spareCells]]);
    }

    public static IEnumerable<ReceivedFrame> Receive(Complex32[] samples)
    {
        int from = 0;
        while (Search.First(samples, from) is { } start)
        {
            var frame = ReceiveAt(samples, start);
            if (frame is null)
            {
                from = start + Ofdm.PrefixLength;
                continue;
            }

            from = start + LengthOf(frame.Header) - Ofdm.PrefixLength;
            yield return frame;
        }
    }

    private static int LengthOf(FrameHeader header) =>
        (OverheadSymbols + ((header.PayloadSymbols + Cells - 1) / Cells)) * Ofdm.SymbolLength;

    private static ReceivedFrame? ReceiveAt(Complex32[] samples, int start)
    {
        // The second reference symbol repeats the first, turned by the carrier offset: unambiguous within ±6.9 kHz.
        int length = Ofdm.SymbolLength;
        var references = Padding.Slice<Complex32>(samples, start, 2 * length);
        double offsetCarriers = DelayProducts.Sum(references, lag: length).Phase / Math.Tau * Ofdm.FftSize / length;
        Complex32[] Symbol(int index) => Ofdm.Demodulate(samples, start - EarlySamples + (index * length), offsetCarriers);

        var response = Response(Symbol(0), Symbol(1));
        var header = FrameHeader.Read([.. Symbol(HeaderSymbol).Zip(response, (cell, gain) => cell * gain.Conjugate())]);
        if (header is null || start + LengthOf(header) > samples.Length + EarlySamples)
        {
            return null;
        }

        Complex32[][] symbols = [.. Enumerable.Range(0, LengthOf(header) / length).Select(Symbol)];
        var commonPhase = ResidualPhase(symbols, response);
        var inverse = Array.ConvertAll(response, gain => gain.Reciprocal());
        Complex32[] turns = [.. symbols.Select((_, index) => Phase.Phasor(-commonPhase.At(index)))];
        var payload = new Complex32[header.PayloadSymbols];
        float[] weights = new float[payload.Length];
        for (int k = 0; k < payload.Length; k++)
        {
            int index = OverheadSymbols + (k / Cells);
            int cell = k % Cells;
            payload[k] = symbols[index][cell] * inverse[cell] * turns[index];
            weights[k] = response[cell].MagnitudeSquared;
        }

        return new ReceivedFrame(header, payload, weights);
    }

    private static Complex32[] Response(Complex32[] firstReference, Complex32[] secondReference)
    {
        var gains = new Complex32[Cells];
        for (int cell = 0; cell < Cells; cell++)
        {
            gains[cell] = (firstReference[cell] + secondReference[cell]) / (2 * Overhead.PnSymbols[cell]);
        }

        return ChannelFit.Fit(gains);
    }

    // Two symbols give the offset too roughly for a long frame. The 4th power of every set averages to a negative number,
    // which gives each symbol's common phase; a line through those gives the rest of the offset.
    private static Line ResidualPhase(Complex32[][] symbols, Complex32[] response)
    {
        var carrier = MthPowerCarrier.OfDiagonals;
        float level = (float)Math.Sqrt(Samples.MeanPower(response));
        var turns = Array.ConvertAll(response, gain => Phase.Phasor(-gain.Phase) / level);
        var lines = Array.ConvertAll(symbols, cells => carrier.LineOf([.. cells.Zip(turns, (cell, turn) => cell * turn)]));
        return carrier.Trend(lines);
    }
}
