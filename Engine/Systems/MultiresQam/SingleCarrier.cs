using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Synchronisation;
using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>Where the receiver of a single carrier takes its phase from.</summary>
internal enum CarrierSource
{
    /// <summary>The known symbols at the frame's start, whose phase is then held.</summary>
    [Word("uw")]
    UniqueWord,

    /// <summary>The 4th power of the sync slots.</summary>
    Slots,

    [Word("x16")]
    SixteenthPower,

    /// <summary>The tape's pilot, which leaves only the sign to find.</summary>
    Pilot,
}

/// <summary>
/// The frame of the first embodiment, at one sample a symbol: unique word, eight copies of the header, payload.
/// </summary>
internal static class SingleCarrier
{
    private const int WordSymbols = 64;
    private const int HeaderSymbols = 8 * FrameHeader.Symbols;
    private const int OverheadSymbols = WordSymbols + HeaderSymbols;
    private const int SlotWindowSymbols = 257;
    private const int SixteenthPowerWindowSymbols = 129;

    private static readonly Complex32[] UniqueWord = Overhead.PnSymbols[..WordSymbols];

    // Random symbols explain that much of a window once in 10^12; the word at 4 dB explains 0.7.
    private static readonly PreambleSearch Search = new(UniqueWord, threshold: 0.35, peakSpan: 1);

    public static Complex32[] Frame(FrameHeader header, Complex32[] payload) =>
        [.. UniqueWord, .. header.Repeated(HeaderSymbols), .. payload];

    public static IEnumerable<ReceivedFrame> Receive(Complex32[] symbols, CarrierSource carrier)
    {
        int from = 0;
        while (Search.First(symbols, from) is { } start)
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

    private static Complex32[] RecoverCarrier(Complex32[] frame, FrameHeader header, CarrierSource source, float level)
    {
        Samples.Scale(frame, 1 / level);
        var recovery = source switch
        {
            CarrierSource.Slots => MthPowerCarrier.OfDiagonals,
            CarrierSource.SixteenthPower => new MthPowerCarrier(order: 16, isHalfStepOff: false),
            _ => new MthPowerCarrier(order: 2, isHalfStepOff: false),
        };
        if (source == CarrierSource.Slots)
        {
            // Only diagonal points lose their modulation in the 4th power, where they all fall on −1 ([0099] to [0108]).
            FollowPhase(frame, recovery, SlotWindowSymbols, k => k < OverheadSymbols || header.IsSlot(k - OverheadSymbols));
        }
        else if (source == CarrierSource.SixteenthPower)
        {
            FollowPhase(frame, recovery, SixteenthPowerWindowSymbols, _ => true);
        }

        // The known symbols give the level, and either the phase or which of a few phases the recovery has locked to.
        var gain = GainOf(frame, Frame(header, []));
        if (source != CarrierSource.UniqueWord)
        {
            gain = gain.Magnitude * Phase.Phasor(recovery.NearestRotation(gain.Phase));
        }

        return Divided(frame[OverheadSymbols..], gain);
    }

    // Turns the frame back, in place, by the phase of its smoothed power.
    private static void FollowPhase(Complex32[] frame, MthPowerCarrier recovery, int windowSymbols, Predicate<int> counts)
    {
        Complex32[] stripped = [.. frame.Select((symbol, k) => counts(k) ? recovery.Strip(symbol) : Complex32.Zero)];
        double[] radians = recovery.Track(new Fir(Windows.Hann(windowSymbols)).Centred(stripped));
        for (int k = 0; k < frame.Length; k++)
        {
            frame[k] *= Phase.Phasor(-radians[k]);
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
