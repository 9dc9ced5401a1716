using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TestBench.Engine.Coding.Viterbi;

internal static class RegisterAddCompareSelect
{
    /// <summary>K = 7, rate 1/2, and both generators tap both ends, so that a butterfly has only one word and its complement.</summary>
    public static bool Suits(ConvolutionalCode code) =>
        code is { StateCount: 64, OutputsPerBit: 2 } && code.BranchWord(state: 1, bit: 0) == 3 && code.BranchWord(state: 0, bit: 1) == 3;
}

/// <summary>
/// Add-compare-select for 64 states that never leave the registers. One step must wait for the last, which idles half
/// the vector units, so a long frame is run as two halves at once. The second starts early from equal metrics. If its
/// metrics meet those of the first at the joint, as they nearly always do, every later decision is the exact one;
/// if not, it is run again.
/// </summary>
internal sealed class RegisterAddCompareSelect<TVector, TLanes> : AddCompareSelect
    where TVector : struct
    where TLanes : struct, IWideLanes<TVector>
{
    private const int Butterflies = 32;
    private const int WarmUpSteps = 128;

    // Where the cost of each butterfly's word (even state, input 0) lies among a step's four, and that of its complement.
    private readonly TVector _wordIndices;
    private readonly TVector _complementIndices;

    public RegisterAddCompareSelect(ConvolutionalCode code)
        : base(code)
    {
        Span<ushort> indices = stackalloc ushort[2 * Butterflies];
        for (int butterfly = 0; butterfly < Butterflies; butterfly++)
        {
            int word = code.BranchWord(2 * butterfly, bit: 0);
            indices[butterfly] = (ushort)(0x0100 + (0x0202 * word));
            indices[Butterflies + butterfly] = (ushort)(0x0100 + (0x0202 * (3 - word)));
        }

        var vectors = MemoryMarshal.Cast<ushort, TVector>(indices);
        (_wordIndices, _complementIndices) = (vectors[0], vectors[1]);
    }

    protected override void Run(int steps, ReadOnlySpan<ushort> branchMetrics, int dearest, Span<byte> decisions, Span<byte> bestStates)
    {
        var costs = MemoryMarshal.Cast<ushort, ulong>(branchMetrics);
        var decided = MemoryMarshal.Cast<byte, ulong>(decisions);
        var metrics = MemoryMarshal.Cast<ushort, TVector>(PathMetrics.AsSpan());

        // Metrics spread by at most K − 1 branches more than they do now. MaxBranchMetric leaves room for two steps always.
        int spread = TensorPrimitives.Max<ushort>(PathMetrics) + (Code.Memory * dearest);
        int stepsToNormalise = Math.Max(2, (ushort.MaxValue - spread) / Math.Max(1, dearest));

        int done = bestStates.IsEmpty && steps >= 4 * WarmUpSteps ? RunHalves(metrics, costs, decided, stepsToNormalise) : 0;
        Offset += RunOne(metrics, costs[done..], decided[done..], bestStates, stepsToNormalise);
    }

    /// <summary>Returns the number of steps that are settled.</summary>
    private int RunHalves(Span<TVector> metrics, ReadOnlySpan<ulong> costs, Span<ulong> decided, int stepsToNormalise)
    {
        int joint = (costs.Length + WarmUpSteps) / 2, lead = joint - WarmUpSteps;
        Span<TVector> second = [default, default];

        // What the second half decides while it warms up is overwritten when the first half gets there.
        Offset += RunTwo(metrics, second, costs, decided, (0, WarmUpSteps), lead, stepsToNormalise).First;
        Span<TVector> guessAtJoint = [second[0], second[1]];
        var (firstOffset, secondOffset) = RunTwo(metrics, second, costs, decided, (WarmUpSteps, joint), lead, stepsToNormalise);
        Offset += firstOffset;
        if (!MemoryMarshal.AsBytes(metrics).SequenceEqual(MemoryMarshal.AsBytes(guessAtJoint)))
        {
            return joint;
        }

        second.CopyTo(metrics);
        Offset += secondOffset;
        return joint + lead;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long RunOne(Span<TVector> metrics, ReadOnlySpan<ulong> costs, Span<ulong> decided, Span<byte> bestStates, int stepsToNormalise)
    {
        TVector low = metrics[0], high = metrics[1], word = _wordIndices, complement = _complementIndices;
        long offset = 0;
        for (int step = 0; step < costs.Length;)
        {
            for (int end = Math.Min(costs.Length, step + stepsToNormalise); step < end; step++)
            {
                Step(ref low, ref high, costs[step], word, complement, ref decided[step]);
                if (!bestStates.IsEmpty)
                {
                    var least = TLanes.Broadcast(TLanes.MinAcross(TLanes.Min(low, high)));
                    bestStates[step] = (byte)BitOperations.TrailingZeroCount(
                        TLanes.EqualMask(low, least) | ((ulong)TLanes.EqualMask(high, least) << Butterflies));
                }
            }

            offset += Normalise(ref low, ref high);
        }

        (metrics[0], metrics[1]) = (low, high);
        return offset;
    }

    /// <summary>Runs <paramref name="first"/> over a range of steps, and <paramref name="second"/> <paramref name="lead"/> steps ahead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (long First, long Second) RunTwo(
        Span<TVector> first, Span<TVector> second, ReadOnlySpan<ulong> costs, Span<ulong> decided, (int From, int To) range, nint lead, int stepsToNormalise)
    {
        TVector low = first[0], high = first[1], secondLow = second[0], secondHigh = second[1];
        TVector word = _wordIndices, complement = _complementIndices;
        ref ulong cost = ref MemoryMarshal.GetReference(costs);
        ref ulong decision = ref MemoryMarshal.GetReference(decided);
        long firstOffset = 0, secondOffset = 0;
        for (nint step = range.From; step < range.To;)
        {
            for (nint end = Math.Min(range.To, step + stepsToNormalise); step < end; step++)
            {
                Step(ref low, ref high, Unsafe.Add(ref cost, step), word, complement, ref Unsafe.Add(ref decision, step));
                Step(ref secondLow, ref secondHigh, Unsafe.Add(ref cost, step + lead), word, complement, ref Unsafe.Add(ref decision, step + lead));
            }

            firstOffset += Normalise(ref low, ref high);
            secondOffset += Normalise(ref secondLow, ref secondHigh);
        }

        (first[0], first[1], second[0], second[1]) = (low, high, secondLow, secondHigh);
        return (firstOffset, secondOffset);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step(ref TVector low, ref TVector high, in ulong costs, TVector wordIndices, TVector complementIndices, ref ulong decided)
    {
        var (even, odd) = TLanes.Deinterleave(low, high);
        TVector word = TLanes.Pick(costs, wordIndices), complement = TLanes.Pick(costs, complementIndices);
        TVector lowViaEven = TLanes.Add(even, word), highViaEven = TLanes.Add(even, complement);
        low = TLanes.Min(lowViaEven, TLanes.Add(odd, complement));
        high = TLanes.Min(highViaEven, TLanes.Add(odd, word));
        ref uint half = ref Unsafe.As<ulong, uint>(ref decided);
        half = ~TLanes.EqualMask(low, lowViaEven);
        Unsafe.Add(ref half, 1) = ~TLanes.EqualMask(high, highViaEven);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ushort Normalise(ref TVector low, ref TVector high)
    {
        ushort least = TLanes.MinAcross(TLanes.Min(low, high));
        var relief = TLanes.Broadcast((ushort)-least);
        (low, high) = (TLanes.Add(low, relief), TLanes.Add(high, relief));
        return least;
    }
}
