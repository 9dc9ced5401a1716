using MathNet.Numerics;

namespace TestBench.Engine.Systems.VsbQam;

/// <summary>The two symbols that a decoder starts from: the one before its first sample, and the one at it.</summary>
internal readonly record struct DecoderState(int PreviousI, int PreviousQ, int I, int Q)
{
    public static DecoderState Of(Complex32 previous, Complex32 current) =>
        new((int)previous.Real, (int)previous.Imaginary, (int)current.Real, (int)current.Imaginary);
}

/// <summary>Removes the interference between the rails by decision feedback: FIG. 5 for 16-QAM, FIG. 9 for 4-QAM.</summary>
internal class FeedbackDecoder
{
    public DecoderTables Tables { get; init; } = new();

    /// <summary>The nearest level, limited to ±<paramref name="peak"/>.</summary>
    public virtual int Slice(float value, int peak) => Math.Clamp((int)MathF.Floor(value + 0.5f), -peak, peak);

    /// <summary>i, q of every symbol but the last, which only a further sample could settle.</summary>
    public int[] Decode(ReadOnlySpan<Complex32> samples, BurstFormat format, DecoderState state)
    {
        if (samples.IsEmpty)
        {
            return [];
        }

        return format.Order == 16 ? Decode16(samples, format.PeakLevel, state) : Decode4(samples, format.PeakLevel, state);
    }

    /// <summary>A level's sign is the value's, except at 0, where the neighbours have cancelled it.</summary>
    protected virtual int ReadBinary(int level, int valueAtZero) => level == 0 ? valueAtZero : Math.Sign(level);

    private int[] Decode16(ReadOnlySpan<Complex32> samples, int peak, DecoderState state)
    {
        int[] values = new int[2 * (samples.Length - 1)];
        int previousI = state.PreviousI;
        int previousQ = state.PreviousQ;
        var heldI = new Readings(new Pair(previousI, state.Q));
        var heldQ = new Readings(new Pair(previousQ, state.I));
        for (int k = 0; k < samples.Length; k++)
        {
            var freshI = Tables.Estimate(Rail.I, Slice(samples[k].Real, peak), previousQ);
            var freshQ = Tables.Estimate(Rail.Q, Slice(samples[k].Imaginary, peak), previousI);
            var keptI = Tables.Correct(heldI, freshQ.Low.Own, freshQ.High.Own);
            var keptQ = Tables.Correct(heldQ, freshI.Low.Own, freshI.High.Own);
            if (k > 0)
            {
                values[2 * (k - 1)] = keptI.Own;
                values[(2 * (k - 1)) + 1] = keptQ.Own;
            }

            previousI = keptQ.Next;
            previousQ = keptI.Next;
            heldI = freshI;
            heldQ = freshQ;
        }

        return values;
    }

    private int[] Decode4(ReadOnlySpan<Complex32> samples, int peak, DecoderState state)
    {
        int[] values = new int[2 * (samples.Length - 1)];
        int previousI = state.PreviousI;
        int previousQ = state.PreviousQ;
        for (int k = 0; k < samples.Length - 1; k++)
        {
            int i = ReadBinary(Slice(samples[k].Real, peak), valueAtZero: -previousQ);
            int q = ReadBinary(Slice(samples[k].Imaginary, peak), valueAtZero: previousI);
            values[2 * k] = i;
            values[(2 * k) + 1] = q;
            previousI = i;
            previousQ = q;
        }

        return values;
    }
}
