using System.Numerics.Tensors;

namespace TestBench.Engine.Coding.Viterbi;

/// <summary>
/// Maximum-likelihood decoding of one frame or stream from branch metrics, for trellis-coded modulation as well as
/// binary codes. Feed it with <see cref="Advance"/>, in pieces of any size, then trace back.
/// </summary>
internal sealed class ViterbiDecoder
{
    private readonly ConvolutionalCode _code;
    private readonly AddCompareSelect _forward;
    private readonly byte[] _decisions;
    private readonly byte[] _bestStates;
    private int _steps;

    /// <param name="capacity">The number of trellis steps to make room for.</param>
    /// <param name="startsInZeroState">False where the decoder may join the stream anywhere.</param>
    /// <param name="width">By default, the widest that the processor has.</param>
    public ViterbiDecoder(ConvolutionalCode code, int capacity, bool startsInZeroState, VectorWidth? width = null)
    {
        _code = code;
        _forward = AddCompareSelect.Create(code, width);
        _decisions = GC.AllocateUninitializedArray<byte>(checked(capacity * _forward.DecisionBytesPerStep));
        _bestStates = GC.AllocateUninitializedArray<byte>(capacity);
        if (startsInZeroState)
        {
            // More than any path from state 0 can cost before it has reached every state.
            _forward.PathMetrics.AsSpan(1).Fill((ushort)((code.Memory * AddCompareSelect.MaxBranchMetric(code)) + 1));
        }
    }

    /// <summary>The summed branch metrics of the best path so far.</summary>
    public long BestPathMetric => _forward.Offset + TensorPrimitives.Min<ushort>(_forward.PathMetrics);

    /// <param name="branchMetrics">For each step, the cost of each branch word; lower is likelier.</param>
    public void Advance(ReadOnlySpan<ushort> branchMetrics)
    {
        int steps = branchMetrics.Length >> _code.OutputsPerBit;
        if (steps == 0)
        {
            return;
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThan(TensorPrimitives.Max(branchMetrics), AddCompareSelect.MaxBranchMetric(_code));
        int bytes = _forward.DecisionBytesPerStep;
        _forward.Run(branchMetrics, _decisions.AsSpan(_steps * bytes, steps * bytes), _bestStates.AsSpan(_steps, steps));
        _steps += steps;
    }

    /// <summary>The input bits of the likeliest path over all steps.</summary>
    /// <param name="endState">Where the encoder is known to have ended; by default, the best state.</param>
    public byte[] TraceBack(int? endState = null)
    {
        byte[] bits = new byte[_steps];
        int state = endState ?? (_steps == 0 ? 0 : _bestStates[_steps - 1]);
        for (int step = _steps - 1; step >= 0; step--)
        {
            bits[step] = NewestBit(state);
            state = Predecessor(step, state);
        }

        return bits;
    }

    /// <summary>
    /// What a streaming decoder with a finite path memory puts out: after each step, the bit <paramref name="depth"/>
    /// steps back on the best path, and at the end the rest of the best path.
    /// </summary>
    public byte[] TraceBackSliding(int depth)
    {
        byte[] bits = new byte[_steps];
        byte[] path = new byte[_steps];
        for (int newest = 0; newest < _steps; newest++)
        {
            // The best path mostly extends the last one, so the trace stops as soon as the two merge.
            int oldest = Math.Max(0, newest - depth);
            int state = path[newest] = _bestStates[newest];
            for (int step = newest; step > oldest; step--)
            {
                state = Predecessor(step, state);
                if (path[step - 1] == state)
                {
                    break;
                }

                path[step - 1] = (byte)state;
            }

            bits[oldest] = NewestBit(path[oldest]);
        }

        for (int step = Math.Max(0, _steps - depth); step < _steps; step++)
        {
            bits[step] = NewestBit(path[step]);
        }

        return bits;
    }

    private byte NewestBit(int state) => (byte)(state >> (_code.Memory - 1));

    private int Predecessor(int step, int state)
    {
        int oldestBit = (_decisions[(step * _forward.DecisionBytesPerStep) + (state >> 3)] >> (state & 7)) & 1;
        return ((state << 1) | oldestBit) & (_code.StateCount - 1);
    }
}
