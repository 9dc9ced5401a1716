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
            _forward.StartInZeroState();
        }
    }

    /// <summary>The summed branch metrics of the best path so far.</summary>
    public long BestPathMetric => _forward.Offset;

    /// <param name="branchMetrics">For each step, the cost of each branch word; lower is likelier.</param>
    public void Advance(ReadOnlySpan<ushort> branchMetrics)
    {
        int steps = branchMetrics.Length >> _code.OutputsPerBit;
        int bytes = _forward.DecisionBytesPerStep;
        _forward.Run(branchMetrics, _decisions.AsSpan(_steps * bytes, steps * bytes), _bestStates.AsSpan(_steps, steps));
        _steps += steps;
    }

    /// <summary>The input bits of the likeliest path over all steps.</summary>
    /// <param name="endState">Where the encoder is known to have ended; by default, the best state.</param>
    public byte[] TraceBack(int? endState = null)
    {
        byte[] bits = new byte[_steps];
        Traceback.Whole(_code, _decisions, endState ?? _forward.BestState, bits);
        return bits;
    }

    /// <inheritdoc cref="Traceback.Sliding"/>
    public byte[] TraceBackSliding(int depth) => Traceback.Sliding(_code, _decisions, _bestStates.AsSpan(0, _steps), depth);
}
