using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TestBench.Engine.Coding.Viterbi;

/// <summary>
/// Add-compare-select for 64 states that never leave the registers. Each step must wait for the last, which leaves the
/// vector units idle most of the time, so a long frame is cut into parts that run at once. Each later part starts early,
/// from equal metrics. If it meets the metrics of the part before at their joint, as it nearly always does, all its
/// decisions are the exact ones; if not, the frame is run again from there.
/// </summary>
internal sealed class RegisterAddCompareSelect<TVector, TLanes> : AddCompareSelect
    where TVector : struct
    where TLanes : struct, IWideLanes<TVector>
{
    private const int Butterflies = 32;
    private const int WarmUpSteps = 96;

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

    protected override void Run(
        int steps, ReadOnlySpan<ushort> branchMetrics, int dearest, Span<byte> decisions, Span<byte> bestStates)
    {
        var costs = MemoryMarshal.Cast<ushort, ulong>(branchMetrics);
        var decided = MemoryMarshal.Cast<byte, ulong>(decisions);
        var metrics = MemoryMarshal.Cast<ushort, TVector>(PathMetrics.AsSpan());

        // Metrics spread by at most K − 1 branches more than they do now. MaxBranchMetric leaves room for two steps always.
        int spread = TensorPrimitives.Max<ushort>(PathMetrics) + (Code.Memory * dearest);
        int stepsToNormalise = Math.Max(2, (ushort.MaxValue - spread) / Math.Max(1, dearest));

        bool inParts = bestStates.IsEmpty && steps >= 4 * WarmUpSteps;
        int done = inParts ? RunInParts(metrics, costs, decided, stepsToNormalise) : 0;
        Offset += RunOne(metrics, costs[done..], decided[done..], bestStates, stepsToNormalise);
    }

    /// <summary>Returns the number of steps that are settled.</summary>
    private int RunInParts(Span<TVector> metrics, ReadOnlySpan<ulong> costs, Span<ulong> decided, int stepsToNormalise)
    {
        int stride = (costs.Length - WarmUpSteps) / TLanes.PartsInFlight;
        Span<TVector> parts = [metrics[0], metrics[1], default, default, default, default, default, default];
        Span<long> offsets = stackalloc long[4];

        // What a part decides while it warms up is overwritten when the part before gets there.
        RunParts(parts, offsets, costs, decided, WarmUpSteps, stride, stepsToNormalise);
        ReadOnlySpan<TVector> atJoints = [parts[2], parts[3], parts[4], parts[5], parts[6], parts[7]];
        offsets[1..].Clear();
        RunParts(parts, offsets, costs[WarmUpSteps..], decided[WarmUpSteps..], stride, stride, stepsToNormalise);

        int last = 0;
        while (last + 1 < TLanes.PartsInFlight
            && MemoryMarshal.AsBytes(parts.Slice(2 * last, 2)).SequenceEqual(MemoryMarshal.AsBytes(atJoints.Slice(2 * last, 2))))
        {
            Offset += offsets[last++];
        }

        Offset += offsets[last];
        parts.Slice(2 * last, 2).CopyTo(metrics);
        return WarmUpSteps + ((last + 1) * stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long RunOne(
        Span<TVector> metrics, ReadOnlySpan<ulong> costs, Span<ulong> decided, Span<byte> bestStates, int stepsToNormalise)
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

    /// <summary>Runs each part for some steps, <paramref name="stride"/> steps ahead of the part before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunParts(
        Span<TVector> parts, Span<long> offsets, ReadOnlySpan<ulong> costs, Span<ulong> decided, int steps, nint stride,
        int stepsToNormalise)
    {
        TVector low0 = parts[0], high0 = parts[1], low1 = parts[2], high1 = parts[3];
        TVector low2 =
            default, high2 = default, low3 = default, high3 = default, word = _wordIndices, complement = _complementIndices;
        if (TLanes.PartsInFlight == 4)
        {
            (low2, high2, low3, high3) = (parts[4], parts[5], parts[6], parts[7]);
        }

        for (int start = 0; start < steps; start += stepsToNormalise)
        {
            ref ulong cost = ref Unsafe.AsRef(in costs[start]), decision = ref decided[start];
            for (int left = Math.Min(steps - start, stepsToNormalise); left > 0; left--)
            {
                Step(ref low0, ref high0, cost, word, complement, ref decision);
                Step(ref low1, ref high1, Unsafe.Add(ref cost, stride), word, complement, ref Unsafe.Add(ref decision, stride));
                if (TLanes.PartsInFlight == 4)
                {
                    Step(
                        ref low2, ref high2, Unsafe.Add(ref cost, 2 * stride), word, complement,
                        ref Unsafe.Add(ref decision, 2 * stride));
                    Step(
                        ref low3, ref high3, Unsafe.Add(ref cost, 3 * stride), word, complement,
                        ref Unsafe.Add(ref decision, 3 * stride));
                }

                cost = ref Unsafe.Add(ref cost, 1);
                decision = ref Unsafe.Add(ref decision, 1);
            }

            offsets[0] += Normalise(ref low0, ref high0);
            offsets[1] += Normalise(ref low1, ref high1);
            if (TLanes.PartsInFlight == 4)
            {
                offsets[2] += Normalise(ref low2, ref high2);
                offsets[3] += Normalise(ref low3, ref high3);
            }
        }

        (parts[0], parts[1], parts[2], parts[3]) = (low0, high0, low1, high1);
        if (TLanes.PartsInFlight == 4)
        {
            (parts[4], parts[5], parts[6], parts[7]) = (low2, high2, low3, high3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step(
        ref TVector low, ref TVector high, in ulong costs, TVector wordIndices, TVector complementIndices, ref ulong decided)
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
