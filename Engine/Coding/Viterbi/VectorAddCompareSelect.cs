using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TestBench.Engine.Coding.Viterbi;

/// <summary>Add-compare-select on a vector of butterflies at a time: states 2j and 2j + 1 lead to j and j + S/2.</summary>
internal sealed class VectorAddCompareSelect<TVector, TLanes> : AddCompareSelect
    where TVector : struct
    where TLanes : struct, ILanes<TVector>
{
    private const int BranchesPerButterfly = 4;
    private const int WordsPerTable = 8;

    private readonly int _wordsPerStep;
    private readonly int _groups;
    private readonly TVector[] _scratch;

    // For each group of butterflies and each of its four branches, where the branch's cost lies in a step's table.
    // A rate-1/4 code has 16 words, and so a second table.
    private readonly TVector[] _firstTableIndices;
    private readonly TVector[] _secondTableIndices;

    public VectorAddCompareSelect(ConvolutionalCode code)
        : base(code)
    {
        _wordsPerStep = 1 << code.OutputsPerBit;
        _groups = code.StateCount / 2 / LaneCount;
        _scratch = new TVector[2 * _groups];
        _firstTableIndices = TableIndices(code, table: 0);
        _secondTableIndices = TableIndices(code, table: 1);
    }

    private static int LaneCount => Unsafe.SizeOf<TVector>() / sizeof(ushort);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Run(
        int steps, ReadOnlySpan<ushort> branchMetrics, int dearest, Span<byte> decisions, Span<byte> bestStates)
    {
        var metrics = MemoryMarshal.Cast<ushort, TVector>(PathMetrics.AsSpan());
        ref TVector current = ref metrics[0];
        ref TVector next = ref _scratch[0];
        ref ushort costs = ref MemoryMarshal.GetReference(branchMetrics);
        ref byte decided = ref MemoryMarshal.GetReference(decisions);
        int groups = _groups, words = _wordsPerStep;
        long offset = Offset;

        // Taking off the minimum of two steps ago keeps the search for it out of the chain from step to step.
        ushort dueNow = 0, dueNext = 0;
        for (int step = 0; step < steps; step++)
        {
            var firstTable = words switch
            {
                2 => Vector128.CreateScalar(Unsafe.As<ushort, uint>(ref costs)).AsByte(),
                4 => Vector128.CreateScalar(Unsafe.As<ushort, ulong>(ref costs)).AsByte(),
                _ => Vector128.LoadUnsafe(ref costs).AsByte(),
            };
            var relief = TLanes.Broadcast((ushort)-dueNow);
            var least = TLanes.Broadcast(ushort.MaxValue);
            for (int group = 0; group < groups; group++)
            {
                var (even, odd) = TLanes.Deinterleave(
                    Unsafe.Add(ref current, 2 * group), Unsafe.Add(ref current, (2 * group) + 1));
                even = TLanes.Add(even, relief);
                odd = TLanes.Add(odd, relief);
                for (int bit = 0; bit < 2; bit++)
                {
                    int branch = (BranchesPerButterfly * group) + (2 * bit);
                    var viaEven = TLanes.Add(even, Cost(firstTable, ref costs, branch));
                    var viaOdd = TLanes.Add(odd, Cost(firstTable, ref costs, branch + 1));
                    var survivor = TLanes.Min(viaEven, viaOdd);
                    int target = (bit * groups) + group;
                    Unsafe.Add(ref next, target) = survivor;
                    StoreMask(ref Unsafe.Add(ref decided, target * LaneCount / 8), ~TLanes.EqualMask(survivor, viaEven));
                    least = TLanes.Min(least, survivor);
                }
            }

            ushort minimum = TLanes.MinAcross(least);
            if (!bestStates.IsEmpty)
            {
                bestStates[step] = (byte)FirstStateWith(minimum, ref next, 2 * groups);
            }

            offset += dueNow;
            (dueNow, dueNext) = (dueNext, (ushort)(minimum - dueNext));

            ref TVector spare = ref current;
            current = ref next;
            next = ref spare;
            costs = ref Unsafe.Add(ref costs, words);
            decided = ref Unsafe.Add(ref decided, groups * LaneCount / 4);
        }

        ushort due = (ushort)(dueNow + dueNext);
        for (int i = 0; i < metrics.Length; i++)
        {
            metrics[i] = TLanes.Add(Unsafe.Add(ref current, i), TLanes.Broadcast((ushort)-due));
        }

        Offset = offset + due;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TVector Cost(Vector128<byte> firstTable, ref ushort costs, int branch)
    {
        var cost = TLanes.Lookup(firstTable, _firstTableIndices[branch]);
        return _wordsPerStep <= WordsPerTable
            ? cost
            : TLanes.Add(
                cost, TLanes.Lookup(Vector128.LoadUnsafe(ref costs, WordsPerTable).AsByte(), _secondTableIndices[branch]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstStateWith(ushort metric, ref TVector metrics, int vectors)
    {
        var wanted = TLanes.Broadcast(metric);
        int vectorsPerWord = Math.Min(vectors, 64 / LaneCount);
        for (int first = 0; ; first += vectorsPerWord)
        {
            ulong found = 0;
            for (int i = 0; i < vectorsPerWord; i++)
            {
                found |= (ulong)TLanes.EqualMask(Unsafe.Add(ref metrics, first + i), wanted) << (i * LaneCount);
            }

            if (found != 0)
            {
                return (first * LaneCount) + BitOperations.TrailingZeroCount(found);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreMask(ref byte destination, uint mask)
    {
        if (LaneCount == 32)
        {
            Unsafe.WriteUnaligned(ref destination, mask);
        }
        else if (LaneCount == 16)
        {
            Unsafe.WriteUnaligned(ref destination, (ushort)mask);
        }
        else
        {
            destination = (byte)mask;
        }
    }

    private TVector[] TableIndices(ConvolutionalCode code, int table)
    {
        const ushort GivesZero = 0x8080;
        ushort[] indices = new ushort[_groups * BranchesPerButterfly * LaneCount];
        for (int i = 0; i < indices.Length; i++)
        {
            int branch = i / LaneCount % BranchesPerButterfly;
            int butterfly = (i / LaneCount / BranchesPerButterfly * LaneCount) + (i % LaneCount);
            int word = code.BranchWord((2 * butterfly) + (branch & 1), bit: branch >> 1);
            int lowByte = 2 * (word % WordsPerTable);
            indices[i] = word / WordsPerTable == table ? (ushort)(lowByte | ((lowByte + 1) << 8)) : GivesZero;
        }

        return MemoryMarshal.Cast<ushort, TVector>(indices).ToArray();
    }
}
