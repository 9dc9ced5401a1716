using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>The codes and the filter of the IS-95 forward link.</summary>
internal static class Spreading
{
    public const double ChipRateHz = 1.2288e6;
    public const int SamplesPerChip = 4;
    public const double SampleRateHz = ChipRateHz * SamplesPerChip;
    public const int WalshLength = 64;
    public const int PnPeriod = 32_768;
    public const int HighestOffset = (PnPeriod / WalshLength) - 1;

    /// <summary>Of the transmit filter and the matched filter together, in samples.</summary>
    public const int FilterDelay = 47;

    // The first half of the symmetric filter of 3GPP2 C.S0002.
    private static readonly float[] HalfFilter =
    [
        -0.025288315f, -0.034167931f, -0.035752323f, -0.016733702f, 0.021602514f, 0.064938487f, 0.091002137f, 0.081894974f,
        0.037071157f, -0.021998074f, -0.060716277f, -0.051178658f, 0.007874526f, 0.084368728f, 0.126869306f, 0.094528345f,
        -0.012839661f, -0.143477028f, -0.211829088f, -0.140513128f, 0.094601918f, 0.441387140f, 0.785875640f, 1,
    ];

    private static readonly ulong LongCodePolynomial =
        new[] { 42, 35, 33, 31, 27, 26, 25, 22, 21, 19, 18, 17, 16, 10, 7, 6, 5, 3, 2, 1, 0 }.Aggregate(
            0UL, (word, power) => word | (1UL << power));

    /// <summary>Unit chips come out at unit power.</summary>
    public static float[] Taps { get; } =
        Samples.Scaled(FirDesign.UnitEnergy([.. HalfFilter, .. Enumerable.Reverse(HalfFilter)]), 2);

    /// <summary>Gives the chips back at their own amplitude.</summary>
    public static float[] MatchedTaps { get; } = Samples.Scaled(Taps, 1.0 / SamplesPerChip);

    /// <summary>One period of (I − jQ)/√2 at offset 0.</summary>
    public static Complex32[] Pn { get; } = [.. ShortCode(15, 10, 8, 7, 6, 2).Zip(ShortCode(15, 12, 11, 10, 9, 5, 4, 3),
        (i, q) => new Complex32(1 - (2 * i), (2 * q) - 1) / MathF.Sqrt(2))];

    /// <summary>The PN chips under one symbol of a sector.</summary>
    public static ReadOnlySpan<Complex32> PnOf(int symbol, int offset) =>
        Pn.AsSpan((WalshLength * (symbol - offset)) & (PnPeriod - 1), WalshLength);

    /// <summary>The 42-bit long code's register at the first chip of each symbol.</summary>
    public static ulong[] LongCodeStates(int symbols)
    {
        ulong[] states = new ulong[symbols];
        ulong state = 1UL << 41;
        for (int n = 0; n < symbols; n++)
        {
            states[n] = state;
            for (int chip = 0; chip < WalshLength; chip++)
            {
                state = (state << 1) ^ ((state >> 41) * LongCodePolynomial);
            }
        }

        return states;
    }

    /// <summary>±1 for the parity of a word: a Walsh chip from code &amp; chip, a scrambling bit from state &amp; mask.</summary>
    public static int Sign(ulong word) => 1 - (2 * (BitOperations.PopCount(word) & 1));

    /// <summary>Σ values[w]·Walsh w, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WalshTransform(Span<float> values)
    {
        for (int half = 1; half < values.Length; half *= 2)
        {
            for (int n = 0; n < values.Length; n = (n + half + 1) & ~half)
            {
                (values[n], values[n + half]) = (values[n] + values[n + half], values[n] - values[n + half]);
            }
        }
    }

    // From the 1 that follows 14 zeros. One more zero makes the period a power of two.
    private static byte[] ShortCode(params ReadOnlySpan<int> lags) => [.. new Lfsr(1 << 14, lags).Next(PnPeriod - 1), 0];
}
