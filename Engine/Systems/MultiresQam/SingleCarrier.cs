using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>
/// The frame of the first embodiment, at one sample a symbol: unique word, eight copies of the header, payload.
/// </summary>
internal static class SingleCarrier
{
    private const int WordSymbols = 64;
    private const int HeaderSymbols = 8 * FrameHeader.Symbols;
    private const int OverheadSymbols = WordSymbols + HeaderSymbols;

    private static readonly Complex32[] UniqueWord = Overhead.PnSymbols[..WordSymbols];

    // Random symbols explain that much of a window once in 10^12; the word at 4 dB explains 0.7.
    private static readonly PreambleSearch Search = new(UniqueWord, threshold: 0.35, peakSpan: 1);

    public static Complex32[] Frame(FrameHeader header, Complex32[] payload) =>
        [.. UniqueWord, .. header.Repeated(HeaderSymbols), .. payload];

    /// <param name="carrier">uw, slots or x16; or pilot, where only the sign is left to find.</param>
    public static IEnumerable<ReceivedFrame> Receive(Complex32[] symbols, string carrier)
    {
        for (int from = 0; Search.First(symbols, from) is { } start;)
        {
            var gain = GainOf(symbols.AsSpan(start), UniqueWord);
            var header = FrameHeader.Read(Divided(Padding.Slice<Complex32>(symbols, start + WordSymbols, HeaderSymbols), gain));
            if (header is null || start + OverheadSymbols + header.PayloadSymbols > symbols.Length)
            {
                from = start + WordSymbols;
                continue;
            }

            from = start + OverheadSymbols + header.PayloadSymbols;
            yield return new ReceivedFrame(header, RecoverCarrier(symbols[start..from], header, carrier, gain.Magnitude));
        }
    }

    private static Complex32[] RecoverCarrier(Complex32[] frame, FrameHeader header, string carrier, float level)
    {
        Samples.Scale(frame, 1 / level);
        if (carrier == "slots")
        {
            // Only diagonal points lose their modulation in the 4th power, where they all fall on −1 ([0099] to [0108]).
            FollowPhase(frame, power: 4, windowSymbols: 257, k =>
                k < OverheadSymbols || header.IsSlot(k - OverheadSymbols) ? -1 : 0);
        }
        else if (carrier == "x16")
        {
            FollowPhase(frame, power: 16, windowSymbols: 129, _ => 1);
        }

        // The known symbols give the level, and either the phase or which of a few phases the recovery has locked to.
        var gain = GainOf(frame, Frame(header, []));
        if (carrier != "uw")
        {
            double ambiguity = Math.Tau / carrier switch { "slots" => 4, "x16" => 16, _ => 2 };
            gain = gain.Magnitude * Phase.Phasor(ambiguity * Math.Round(gain.Phase / ambiguity));
        }

        return Divided(frame[OverheadSymbols..], gain);
    }

    // Turns the frame back, in place, by the phase of its smoothed power.
    private static void FollowPhase(Complex32[] frame, int power, int windowSymbols, Func<int, float> weightOf)
    {
        var raised = new Complex32[frame.Length];
        for (int k = 0; k < frame.Length; k++)
        {
            var value = frame[k];
            for (int reached = 1; reached < power; reached *= 2)
            {
                value *= value;
            }

            raised[k] = value * weightOf(k);
        }

        double[] radians =
            Array.ConvertAll(Phase.Of(new Fir(Windows.Hann(windowSymbols)).Centred(raised)), angle => (double)angle);
        Phase.Unwrap(radians);
        for (int k = 0; k < frame.Length; k++)
        {
            frame[k] *= Phase.Phasor(-radians[k] / power);
        }
    }

    private static Complex32 GainOf(ReadOnlySpan<Complex32> received, Complex32[] known) =>
        (Complex32)Correlation.Dot(received, known) / known.Length;

    private static Complex32[] Divided(Complex32[] symbols, Complex32 gain)
    {
        var inverse = gain.Reciprocal();
        return Array.ConvertAll(symbols, symbol => symbol * inverse);
    }
}
