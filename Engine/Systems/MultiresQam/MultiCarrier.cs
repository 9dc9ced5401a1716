using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>The OFDM frame of the ninth embodiment: two reference symbols, a header symbol and the payload.</summary>
internal static class MultiCarrier
{
    public const double SampleRateHz = 8e6;

    private const int Cells = 384;
    private const int OverheadSymbols = 3;

    // The window opens this much early, so that a path between two samples stays inside the prefix.
    private const int EarlySamples = 2;

    public static Ofdm Ofdm { get; } =
        new(fftSize: 512, prefixLength: 64, [.. Enumerable.Range(-Cells / 2, Cells + 1).Where(carrier => carrier != 0)]);

    private static OfdmChannelFit ChannelFit => field ??= new(Ofdm);

    // Only the start of the reference symbol, so that a carrier offset does not turn it far.
    private static PreambleSearch Search { get; } = new(Ofdm.Modulate(Overhead.PnSymbols)[..128], threshold: 0.28, peakSpan: 64);

    public static Complex32[] Frame(FrameHeader header, Complex32[] payload) => Ofdm.Modulate(
    [
        .. Overhead.PnSymbols, .. Overhead.PnSymbols, .. header.Repeated(Cells),
        .. payload, .. Overhead.PnSymbols.AsSpan(0, (Cells - (payload.Length % Cells)) % Cells),
    ]);

    public static IEnumerable<ReceivedFrame> Receive(Complex32[] samples)
    {
        for (int from = 0; Search.First(samples, from) is { } start;)
        {
            var frame = ReceiveAt(samples, start);
            from = start + (frame is null ? Ofdm.PrefixLength : LengthOf(frame.Header) - Ofdm.PrefixLength);
            if (frame is not null)
            {
                yield return frame;
            }
        }
    }

    private static int LengthOf(FrameHeader header) =>
        (OverheadSymbols + ((header.PayloadSymbols + Cells - 1) / Cells)) * Ofdm.SymbolLength;

    private static ReceivedFrame? ReceiveAt(Complex32[] samples, int start)
    {
        // The second reference symbol repeats the first, turned by the carrier offset: unambiguous within ±6.9 kHz.
        int length = Ofdm.SymbolLength;
        var references = Padding.Slice<Complex32>(samples, start, 2 * length);
        double offsetCarriers = Correlation.Dot(references.AsSpan(length), references).Phase / Math.Tau * Ofdm.FftSize / length;
        Complex32[] Symbol(int index) => Ofdm.Demodulate(samples, start - EarlySamples + (index * length), offsetCarriers);

        var response = ChannelFit.Fit(
            [.. Symbol(0).Zip(Symbol(1), Overhead.PnSymbols).Select(cell => (cell.First + cell.Second) / (2 * cell.Third))]);
        var header = FrameHeader.Read([.. Symbol(2).Zip(response, (cell, gain) => cell * gain.Conjugate())]);
        if (header is null || start + LengthOf(header) > samples.Length + EarlySamples)
        {
            return null;
        }

        Complex32[][] symbols = [.. Enumerable.Range(0, LengthOf(header) / length).Select(Symbol)];
        var (radiansAtStart, radiansPerSymbol) = ResidualPhase(symbols, response);
        var inverse = Array.ConvertAll(response, gain => gain.Reciprocal());
        Complex32[] turns = [.. symbols.Select((_, index) => Phase.Phasor(-radiansAtStart - (radiansPerSymbol * index)))];
        var payload = new Complex32[header.PayloadSymbols];
        float[] weights = new float[payload.Length];
        for (int k = 0; k < payload.Length; k++)
        {
            var (index, cell) = Math.DivRem(k + (OverheadSymbols * Cells), Cells);
            (payload[k], weights[k]) = (symbols[index][cell] * inverse[cell] * turns[index], response[cell].MagnitudeSquared);
        }

        return new ReceivedFrame(header, payload, weights);
    }

    // Two symbols give the offset too roughly for a long frame. The 4th power of every set averages to a negative number,
    // which gives each symbol's common phase; a line through those gives the rest of the offset.
    private static (double AtStart, double PerSymbol) ResidualPhase(Complex32[][] symbols, Complex32[] response)
    {
        double level = Math.Sqrt(Samples.MeanPower(response));
        var turns = Array.ConvertAll(response, gain => Phase.Phasor(-gain.Phase) / (float)level);
        double[] radians = Array.ConvertAll(symbols, cells =>
        {
            var sum = Complex32.Zero;
            for (int cell = 0; cell < Cells; cell++)
            {
                sum -= (cells[cell] * turns[cell]).Square().Square();
            }

            return (double)sum.Phase;
        });
        Phase.Unwrap(radians);
        var (intercept, slope) = Fit.Line([.. Enumerable.Range(0, radians.Length).Select(index => (double)index)], radians);
        return (intercept / 4, slope / 4);
    }
}
