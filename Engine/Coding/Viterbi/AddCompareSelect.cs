using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

namespace TestBench.Engine.Coding.Viterbi;

/// <summary>Vector width in bits. Every width makes the same decisions.</summary>
internal enum VectorWidth
{
    Plain = 0,
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}

/// <summary>
/// The forward pass of the Viterbi algorithm. State t is reached from 2t mod S (oldest bit 0) or from the state after it;
/// a tie goes to the first, and among equally good states the lowest is the best.
/// </summary>
internal abstract class AddCompareSelect(ConvolutionalCode code)
{
    protected ConvolutionalCode Code { get; } = code;

    /// <summary>The cost of the best path into each state, less <see cref="Offset"/>.</summary>
    public ushort[] PathMetrics { get; } = new ushort[code.StateCount];

    /// <summary>What has been taken off all path metrics to keep them in 16 bits.</summary>
    public long Offset { get; protected set; }

    /// <summary>One bit a state, set where the survivor comes from the predecessor with oldest bit 1.</summary>
    public int DecisionBytesPerStep { get; } = (code.StateCount + 7) / 8;

    /// <summary>The lowest of the states whose path costs least.</summary>
    public int BestState => PathMetrics.AsSpan().IndexOf((ushort)0);

    private static VectorWidth Widest =>
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : Vector128.IsHardwareAccelerated ? VectorWidth.Bits128
        : VectorWidth.Plain;

    /// <summary>
    /// Path metrics lie within K − 1 branch metrics of each other, twice that just after a known start, and are normalised
    /// two steps late. This bound keeps every sum in 16 bits.
    /// </summary>
    public static int MaxBranchMetric(ConvolutionalCode code) => (ushort.MaxValue - 1) / ((2 * code.Memory) + 3);

    /// <summary>The widest kernel that is no wider than asked and that the code's states can fill.</summary>
    public static AddCompareSelect Create(ConvolutionalCode code, VectorWidth? width = null)
    {
        int bits = (int)(width ?? Widest);
        if (bits >= 256 && code.IsSymmetricK7)
        {
            return bits == 512
                ? new RegisterAddCompareSelect<Vector512<ushort>, Lanes512>(code)
                : new RegisterAddCompareSelect<Vector256Pair, Lanes256Pair>(code);
        }

        return Math.Min(bits, 16 * code.StateCount / 2) switch
        {
            512 => new VectorAddCompareSelect<Vector512<ushort>, Lanes512>(code),
            256 => new VectorAddCompareSelect<Vector256<ushort>, Lanes256>(code),
            128 => new VectorAddCompareSelect<Vector128<ushort>, Lanes128>(code),
            _ => new PlainAddCompareSelect(code),
        };
    }

    /// <summary>Gives every other state more than a path from state 0 can cost before it has reached them all.</summary>
    public void StartInZeroState() => PathMetrics.AsSpan(1).Fill((ushort)((Code.Memory * MaxBranchMetric(Code)) + 1));

    /// <param name="branchMetrics">For each step, the cost of each of the 2^n branch words.</param>
    /// <param name="bestStates">Receives the best state after each step. Leave it empty, and the pass may be faster.</param>
    public void Run(ReadOnlySpan<ushort> branchMetrics, Span<byte> decisions, Span<byte> bestStates)
    {
        int steps = branchMetrics.Length >> Code.OutputsPerBit;
        if (steps > 0)
        {
            // The kernels read and write without bounds checks, and add without overflow checks.
            int dearest = TensorPrimitives.Max(branchMetrics);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(dearest, MaxBranchMetric(Code));
            Run(steps, branchMetrics, dearest, decisions[..(steps * DecisionBytesPerStep)], bestStates.IsEmpty
                ? []
                : bestStates[..steps]);
        }
    }

    /// <summary>Leaves the least path metric at zero.</summary>
    /// <param name="dearest">The largest branch metric.</param>
    protected abstract void Run(
        int steps, ReadOnlySpan<ushort> branchMetrics, int dearest, Span<byte> decisions, Span<byte> bestStates);
}
