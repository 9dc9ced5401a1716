namespace TestBench.Engine.Coding.Viterbi;

/// <summary>The textbook form, one state at a time. The vector kernels are tested against it.</summary>
internal sealed class PlainAddCompareSelect(ConvolutionalCode code) : AddCompareSelect(code)
{
    protected override void Run(
        int steps, ReadOnlySpan<ushort> branchMetrics, int dearest, Span<byte> decisions, Span<byte> bestStates)
    {
        int states = Code.StateCount;
        Span<int> next = stackalloc int[states];
        decisions.Clear();
        for (int step = 0; step < steps; step++)
        {
            var costs = branchMetrics[(step << Code.OutputsPerBit)..];
            int best = 0;
            for (int state = 0; state < states; state++)
            {
                int bit = state >> (Code.Memory - 1);
                int even = 2 * state % states;
                int viaEven = PathMetrics[even] + costs[Code.BranchWord(even, bit)];
                int viaOdd = PathMetrics[even + 1] + costs[Code.BranchWord(even + 1, bit)];
                if (viaOdd < viaEven)
                {
                    decisions[(step * DecisionBytesPerStep) + (state / 8)] |= (byte)(1 << (state % 8));
                }

                next[state] = Math.Min(viaEven, viaOdd);
                best = next[state] < next[best] ? state : best;
            }

            if (!bestStates.IsEmpty)
            {
                bestStates[step] = (byte)best;
            }

            Offset += next[best];
            for (int state = 0; state < states; state++)
            {
                PathMetrics[state] = (ushort)(next[state] - next[best]);
            }
        }
    }
}
