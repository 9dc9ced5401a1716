using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace TestBench.Engine.Coding.Viterbi;

/// <summary>A byte for each of 64 states.</summary>
internal readonly record struct StatePair(Vector256<byte> First, Vector256<byte> Second)
{
    public StatePair Interleaved
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Avx2.UnpackLow(First, Second), Avx2.UnpackHigh(First, Second));
    }

    /// <summary>The two lower halves, and the two upper ones.</summary>
    public StatePair HalvesRegrouped
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Avx2.Permute2x128(First, Second, 0x20), Avx2.Permute2x128(First, Second, 0x31));
    }
}

/// <summary>
/// Where <see cref="OriginKernel"/> keeps the states. A step needs the even states in the first vector, and each odd one in
/// the same lane of the second. No single instruction restores their natural order. But the order below needs only one for
/// each vector: interleaving after four steps, and regrouping the halves after the fifth, which ends the hop.
/// </summary>
internal static class HopLayout
{
    public const int Steps = 5;
    private const int Lanes = 32;

    // When a hop begins, a state's bits 1 to 4 give its lane in reverse order, and bit 5 the half of the vector.
    private static readonly byte[] StateAtStart =
        [.. Enumerable.Range(0, 2 * Lanes).Select(at => (byte)((at >> 5) | (Reverse4(at) << 1) | ((at & 16) << 1)))];

    // A place is where a state lies after the fifth step, before the halves are regrouped.
    private static readonly byte[] StateAtPlace = ToBytes(FromBytes(StateAtStart).HalvesRegrouped);

    private static readonly byte[] PlaceOfState =
        [.. Enumerable.Range(0, 2 * Lanes).Select(state => (byte)Array.IndexOf(StateAtPlace, (byte)state))];

    /// <summary>The place from which each state has come when a hop begins.</summary>
    public static StatePair PlacesAtStart { get; } = FromBytes(Array.ConvertAll(StateAtStart, state => PlaceOfState[state]));

    /// <summary>The inputs that lead into each place, a byte for each. Those of the hop are the last five.</summary>
    public static ulong[] InputsAtPlace { get; } = Array.ConvertAll(StateAtPlace, state => Bits.Spread((byte)(state << 2)));

    public static byte PlaceOf(int state) => PlaceOfState[state];

    /// <summary>Fills at most eight <paramref name="bits"/>, of which the last five lead into a place.</summary>
    public static void CopyInputs(int place, Span<byte> bits) =>
        MemoryMarshal.AsBytes(InputsAtPlace.AsSpan(place, 1))[^bits.Length..].CopyTo(bits);

    /// <summary>The states in the first vector, before a step of a hop.</summary>
    public static byte[] EvenStates(int step)
    {
        var states = FromBytes(StateAtStart);
        for (int done = 0; done < step; done++)
        {
            var afterZero = states.First >>> 1;
            states = new StatePair(afterZero, afterZero + Vector256.Create((byte)Lanes)).Interleaved;
        }

        return ToBytes(states)[..Lanes];
    }

    /// <summary>The lowest of the states whose metric is least, when a hop begins.</summary>
    public static int BestState(StatePair metrics)
    {
        byte[] ofStates = ToBytes(metrics);
        Array.Sort([.. StateAtStart], ofStates);
        return Array.IndexOf(ofStates, ofStates.Min());
    }

    private static int Reverse4(int bits) => ((bits & 1) << 3) | ((bits & 2) << 1) | ((bits & 4) >> 1) | ((bits & 8) >> 3);

    private static StatePair FromBytes(byte[] bytes) => MemoryMarshal.Read<StatePair>(bytes);

    private static byte[] ToBytes(StatePair pair) => MemoryMarshal.AsBytes(new ReadOnlySpan<StatePair>(in pair)).ToArray();
}
