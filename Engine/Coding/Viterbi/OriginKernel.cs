using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace TestBench.Engine.Coding.Viterbi;

/// <summary>
/// Both passes of <see cref="ByteViterbi"/> with AVX2. It stores no decisions. Each survivor carries its origin instead: the
/// state that it was in when the present hop of five steps began. The backward pass then goes a whole hop with one look-up.
/// <see cref="HopLayout"/> says where the states lie in the vectors.
/// </summary>
internal sealed class OriginKernel
{
    private const int HopsInRound = ByteViterbi.StepsInRound / HopLayout.Steps;

    private static readonly ConditionalWeakTable<ConvolutionalCode, OriginKernel> Kernels = [];

    private readonly HopWords _words;

    private OriginKernel(ConvolutionalCode code)
    {
        for (int step = 0; step < HopLayout.Steps; step++)
        {
            int offset = step % 2 * sizeof(uint);
            byte[] words = Array.ConvertAll(HopLayout.EvenStates(step), state => (byte)(offset + code.BranchWord(state, bit: 0)));
            _words[2 * step] = Vector256.Create(words);
            _words[(2 * step) + 1] = Vector256.Create(words) ^ Vector256.Create((byte)3);
        }
    }

    public static OriginKernel For(ConvolutionalCode code) => Kernels.GetValue(code, static code => new OriginKernel(code));

    /// <summary>Fills <paramref name="bits"/> with the likeliest inputs, one for each step's costs.</summary>
    public void Decode(ReadOnlySpan<uint> costs, bool terminated, Span<byte> bits)
    {
        // Hops are counted from the frame's end, so the first may be short.
        int hops = costs.Length / HopLayout.Steps;
        int head = costs.Length % HopLayout.Steps;
        StatePair[] rented = ArrayPool<StatePair>.Shared.Rent(hops);
        var origins = rented.AsSpan(0, hops);
        var metrics = Run(costs[..head], MemoryMarshal.Cast<uint, HopCosts>(costs[head..]), origins);

        int endState = terminated ? 0 : HopLayout.BestState(metrics);
        TraceBack(origins, endState, bits);
        ArrayPool<StatePair>.Shared.Return(rented);
    }

    /// <summary>The forward pass, from the zero state. Returns the last metrics.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private StatePair Run(ReadOnlySpan<uint> head, ReadOnlySpan<HopCosts> hops, Span<StatePair> origins)
    {
        var metrics = RunHead(head);
        var relief = Vector256<byte>.Zero;
        var start = HopLayout.PlacesAtStart;
        ref readonly var words = ref _words;
        int leftInRound = hops.Length % HopsInRound;
        origins = origins[..hops.Length];
        for (int hop = 0; hop < hops.Length; hop++, leftInRound--)
        {
            if (leftInRound == 0)
            {
                metrics = new StatePair(metrics.First - relief, metrics.Second - relief);
                leftInRound = HopsInRound;
            }
            else if (leftInRound == ByteViterbi.ReliefLeadSteps / HopLayout.Steps)
            {
                relief = Least(metrics);
            }

            // The origins follow a step behind, which lets the processor put the metrics first: only those are waited for.
            ref readonly var costs = ref hops[hop];
            var firstTwo = Vector256.Create(costs.FirstTwo).AsByte();
            var nextTwo = Vector256.Create(costs.NextTwo).AsByte();
            var last = Vector256.Create(costs.Last).AsByte();
            metrics = Step(metrics, firstTwo, in words, 0, out var first).Interleaved;
            metrics = Step(metrics, firstTwo, in words, 1, out var second).Interleaved;
            var from = Follow(start, first).Interleaved;
            metrics = Step(metrics, nextTwo, in words, 2, out var third).Interleaved;
            from = Follow(from, second).Interleaved;
            metrics = Step(metrics, nextTwo, in words, 3, out var fourth).Interleaved;
            from = Follow(from, third).Interleaved;
            metrics = Step(metrics, last, in words, 4, out var fifth).HalvesRegrouped;
            from = Follow(from, fourth).Interleaved;
            origins[hop] = Follow(from, fifth);
        }

        return metrics;
    }

    // The zero state lies first in every step's order, so a frame can begin within a hop.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private StatePair RunHead(ReadOnlySpan<uint> costs)
    {
        var metrics = new StatePair(Vector256<byte>.AllBitsSet.WithElement(0, (byte)0), Vector256<byte>.AllBitsSet);
        for (int left = costs.Length; left > 0; left--)
        {
            metrics = Step(metrics, Vector256.Create(costs[^left]).AsByte(), in _words, HopLayout.Steps - left, out _);
            metrics = left > 1 ? metrics.Interleaved : metrics.HalvesRegrouped;
        }

        return metrics;
    }

    /// <summary>Fills <paramref name="bits"/> with the inputs along the survivor that ends in a given state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TraceBack(ReadOnlySpan<StatePair> origins, int endState, Span<byte> bits)
    {
        // An origin is one of the 64 places, so no look-up can leave its table.
        ref ulong inputsAtPlace = ref MemoryMarshal.GetArrayDataReference(HopLayout.InputsAtPlace);
        ref byte origin = ref Unsafe.As<StatePair, byte>(ref Unsafe.Add(ref MemoryMarshal.GetReference(origins), origins.Length));
        ref byte start = ref MemoryMarshal.GetReference(bits);
        nuint place = HopLayout.PlaceOf(endState);

        // A whole word is stored for each hop. The hop before then overwrites its three early bytes.
        nint end = bits.Length;
        for (; end >= sizeof(ulong); end -= HopLayout.Steps)
        {
            Unsafe.WriteUnaligned(ref Unsafe.Add(ref start, end - sizeof(ulong)), Unsafe.Add(ref inputsAtPlace, place));
            origin = ref Unsafe.Subtract(ref origin, ByteViterbi.States);
            place = Unsafe.Add(ref origin, place);
        }

        // At most the first whole hop is left, and the short one before it.
        HopLayout.CopyInputs((int)place, bits[..(int)end]);
        if (end > HopLayout.Steps)
        {
            HopLayout.CopyInputs(MemoryMarshal.AsBytes(origins)[(int)place], bits[..(int)(end - HopLayout.Steps)]);
        }
    }

    /// <summary>Takes the even and the odd states, and gives those that follow on an input of 0 and of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static StatePair Step(StatePair metrics, Vector256<byte> costs, in HopWords words, int step, out StatePair evenWins)
    {
        var word = Avx2.Shuffle(costs, words[2 * step]);
        var complement = Avx2.Shuffle(costs, words[(2 * step) + 1]);
        var lowViaEven = Avx2.AddSaturate(metrics.First, word);
        var highViaEven = Avx2.AddSaturate(metrics.First, complement);
        var low = Avx2.Min(lowViaEven, Avx2.AddSaturate(metrics.Second, complement));
        var high = Avx2.Min(highViaEven, Avx2.AddSaturate(metrics.Second, word));
        evenWins = new StatePair(Avx2.CompareEqual(low, lowViaEven), Avx2.CompareEqual(high, highViaEven));
        return new StatePair(low, high);
    }

    /// <summary>Each state takes over the origin of the one that it came from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static StatePair Follow(StatePair origins, StatePair evenWins) =>
        new(
            Avx2.BlendVariable(origins.Second, origins.First, evenWins.First),
            Avx2.BlendVariable(origins.Second, origins.First, evenWins.Second));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> Least(StatePair metrics)
    {
        var of32 = Avx2.Min(metrics.First, metrics.Second);
        var of16 = Sse2.Min(of32.GetLower(), of32.GetUpper());
        var of8 = Sse2.Min(of16, (of16.AsUInt16() >> 8).AsByte());
        return Avx2.BroadcastScalarToVector256(Sse41.MinHorizontal(of8.AsUInt16()).AsByte());
    }

    /// <summary>
    /// Two vectors for each step of a hop, which pick every butterfly's costs from those of two steps: the cost of the branch
    /// from its even state with input 0, and that of the complement.
    /// </summary>
    [InlineArray(2 * HopLayout.Steps)]
    private struct HopWords
    {
        private Vector256<byte> _picks;
    }

    [StructLayout(LayoutKind.Sequential, Pack = sizeof(uint))]
    private readonly record struct HopCosts(ulong FirstTwo, ulong NextTwo, uint Last);
}
