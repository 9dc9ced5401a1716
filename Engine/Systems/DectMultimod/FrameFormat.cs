using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.DectMultimod;

/// <summary>The modulations of a frame. The value is the number of bits in a symbol.</summary>
internal enum Keying
{
    Gfsk = 1,
    Dqpsk = 2,
    D8psk = 3,
}

/// <summary>A run of symbols in one modulation.</summary>
internal sealed record Interval(Keying Keying, int FirstSymbol, int Symbols, int FirstBit)
{
    // π/4-DQPSK and π/8-D8PSK: the phase changes are Gray-coded, and lie half a step off the axes.
    private static readonly Constellation Dqpsk = Constellation.Psk(4, Math.PI / 4);
    private static readonly Constellation D8psk = Constellation.Psk(8, Math.PI / 8);

    public int BitsPerSymbol => (int)Keying;

    public int EndSymbol => FirstSymbol + Symbols;

    public Range BitRange => FirstBit..(FirstBit + (Symbols * BitsPerSymbol));

    /// <summary>e^jΔ for each label of a PSK interval.</summary>
    public Constellation PhaseChanges => Keying == Keying.Dqpsk ? Dqpsk : D8psk;
}

/// <summary>The intervals of a frame, and the timing that follows DECT.</summary>
internal sealed class FrameFormat
{
    public const string Default = "gfsk 96, dqpsk 320";
    public const double SymbolRateHz = 1.152e6;
    public const int SamplesPerSymbol = 16;
    public const double SampleRateHz = SymbolRateHz * SamplesPerSymbol;
    public const int PulseSpan = 8;

    private const int LongestInterval = 100_000;

    /// <param name="text">Such as <see cref="Default"/>.</param>
    public FrameFormat(string text)
    {
        List<Interval> intervals = [];
        foreach (string part in text.Split(','))
        {
            var interval = ReadInterval(part, firstSymbol: Symbols, firstBit: BitCount);
            intervals.Add(interval);
            Symbols = interval.EndSymbol;
            BitCount = interval.BitRange.End.Value;
        }

        Intervals = intervals;
    }

    public static byte[] SyncWord { get; } = Bits.FromHex("AAAAE98A");

    /// <summary>The root raised cosine of the linear chain.</summary>
    public static float[] Pulse { get; } = Pulses.RootRaisedCosine(SamplesPerSymbol, PulseSpan, 0.5);

    public static Fir MatchedFilter { get; } = new(Samples.Scaled(Pulse, 1.0 / SamplesPerSymbol));

    public IReadOnlyList<Interval> Intervals { get; }

    public int Symbols { get; }

    public int BitCount { get; }

    public int BurstSamples => (Symbols + (2 * PulseSpan)) * SamplesPerSymbol;

    /// <summary>The sample of a burst at which a symbol has its constellation instant.</summary>
    public static int Instant(int symbol) => (symbol + PulseSpan) * SamplesPerSymbol;

    private static Interval ReadInterval(string text, int firstSymbol, int firstBit)
    {
        string[] words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (words.Length != 2
            || !Words.TryParse(words[0], out Keying keying)
            || !int.TryParse(words[1], out int symbols)
            || symbols is < 1 or > LongestInterval)
        {
            throw new InputException($"format: '{text.Trim()}' is not gfsk, dqpsk or d8psk with 1 to {LongestInterval} symbols");
        }

        return new Interval(keying, firstSymbol, symbols, firstBit);
    }
}
