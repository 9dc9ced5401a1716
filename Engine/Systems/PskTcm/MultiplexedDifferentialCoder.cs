namespace TestBench.Engine.Systems.PskTcm;

/// <summary>
/// The heart of the invention. A rotation by two steps moves m by one for one value of the coded bit b and leaves it for
/// the other, so each value of b gets a differential coder of its own, which sees a constant offset and cancels it.
/// </summary>
/// <param name="modulus">The number of points in a coset.</param>
/// <param name="paths">2, or 1 for the single coder of the prior art.</param>
/// <param name="selectBit">Which bit of the coded pair 2b + c selects the path: 1 for b.</param>
internal sealed class MultiplexedDifferentialCoder(int modulus, int paths, int selectBit)
{
    /// <summary>m = A[b] = A[b] + u; the other accumulator rests.</summary>
    public byte[] Encode(ReadOnlySpan<byte> uncoded, ReadOnlySpan<byte> codedPairs)
    {
        Span<int> accumulators = [0, 0];
        byte[] positions = new byte[uncoded.Length];
        for (int n = 0; n < positions.Length; n++)
        {
            ref int accumulator = ref accumulators[Path(codedPairs[n])];
            accumulator = (accumulator + uncoded[n]) & (modulus - 1);
            positions[n] = (byte)accumulator;
        }

        return positions;
    }

    /// <summary>u = m − A[b], then A[b] = m.</summary>
    public byte[] Decode(ReadOnlySpan<byte> positions, ReadOnlySpan<byte> codedPairs)
    {
        Span<int> accumulators = [0, 0];
        byte[] uncoded = new byte[positions.Length];
        for (int n = 0; n < uncoded.Length; n++)
        {
            ref int accumulator = ref accumulators[Path(codedPairs[n])];
            uncoded[n] = (byte)((positions[n] - accumulator) & (modulus - 1));
            accumulator = positions[n];
        }

        return uncoded;
    }

    private int Path(int codedPair) => (codedPair >> selectBit) & (paths - 1);
}
