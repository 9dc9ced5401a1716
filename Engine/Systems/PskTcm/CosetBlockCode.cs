using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.PskTcm;

/// <summary>
/// The block code of claim 29, for which we chose the extended Hamming (8, 4) code: four bits d give four coded pairs,
/// with b = d and c the parity of three of them. It holds the all-ones word, so a rotation by two steps inverts d.
/// </summary>
internal static class CosetBlockCode
{
    public const int Length = 4;

    // d0 is the most significant bit: c = d0^d1^d2, d0^d1^d3, d0^d2^d3, d1^d2^d3.
    private static readonly uint[] ParityTaps = [0b1110, 0b1101, 0b1011, 0b0111];

    private static readonly byte[] CodedPairs =
    [
        .. from word in Enumerable.Range(0, 1 << Length)
           from n in Enumerable.Range(0, Length)
           select (byte)((2 * ((word >> (Length - 1 - n)) & 1)) + (uint.PopCount((uint)word & ParityTaps[n]) & 1)),
    ];

    public static byte[] Encode(byte[] bits)
    {
        RequireWholeBlocks(bits.Length);
        byte[] pairs = new byte[bits.Length];
        for (int start = 0; start < bits.Length; start += Length)
        {
            CodedPairs.AsSpan(Length * (int)Bits.Read(bits.AsSpan(start, Length)), Length).CopyTo(pairs.AsSpan(start));
        }

        return pairs;
    }

    /// <summary>Picks, for each block, the word with the least summed metric.</summary>
    /// <param name="metrics">For each symbol, the cost of each coded pair.</param>
    public static byte[] Decode(ReadOnlySpan<ushort> metrics)
    {
        const int Cosets = PskTcmFormat.Cosets;
        byte[] bits = new byte[metrics.Length / Cosets];
        RequireWholeBlocks(bits.Length);
        for (int start = 0; start < bits.Length; start += Length)
        {
            var costs = metrics.Slice(Cosets * start, Cosets * Length);
            int best = int.MaxValue; // the summed metric, with the word in its low bits
            for (int word = 0; word < 1 << Length; word++)
            {
                var pairs = CodedPairs.AsSpan(Length * word, Length);
                int sum = costs[pairs[0]] + costs[Cosets + pairs[1]] + costs[(2 * Cosets) + pairs[2]]
                    + costs[(3 * Cosets) + pairs[3]];
                best = Math.Min(best, (sum << Length) | word);
            }

            Bits.Write(bits.AsSpan(start, Length), best);
        }

        return bits;
    }

    private static void RequireWholeBlocks(int symbols)
    {
        if (symbols % Length != 0)
        {
            throw new InputException($"the block code takes whole blocks of {Length} symbols, not {symbols} symbols");
        }
    }
}
