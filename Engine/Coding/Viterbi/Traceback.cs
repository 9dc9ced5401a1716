using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TestBench.Engine.Coding.Viterbi;

/// <summary>The backward pass of the Viterbi algorithm, over the decisions of <see cref="AddCompareSelect"/>.</summary>
internal static class Traceback
{
    /// <summary>Fills <paramref name="bits"/> with the inputs along the survivor that ends in a given state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Whole(ConvolutionalCode code, ReadOnlySpan<byte> decisions, int endState, Span<byte> bits)
    {
        // The steps after the last whole octet are left to the plain loop.
        int quick = code.StateCount == 64 ? bits.Length & ~7 : 0, state = endState;
        var survivors = new Survivors(code, decisions);
        for (int step = bits.Length - 1; step >= quick; step--)
        {
            bits[step] = survivors.NewestBit(state);
            state = survivors.Predecessor(step, state);
        }

        if (quick > 0)
        {
            Whole64(MemoryMarshal.Cast<byte, Octet>(decisions), (ulong)state, MemoryMarshal.Cast<byte, ulong>(bits[..quick]));
        }
    }

    /// <summary>
    /// What a streaming decoder with a finite path memory puts out: after each step, the bit <paramref name="depth"/>
    /// steps back on the best path, and at the end the rest of the best path.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[] Sliding(ConvolutionalCode code, ReadOnlySpan<byte> decisions, ReadOnlySpan<byte> bestStates, int depth)
    {
        var survivors = new Survivors(code, decisions);

        // A state on the path is final once it is depth steps old, since no later trace goes back that far.
        byte[] path = GC.AllocateUninitializedArray<byte>(bestStates.Length);
        for (int newest = 0; newest < path.Length; newest++)
        {
            // The best path mostly extends the last one, so the trace stops as soon as the two merge.
            int state = path[newest] = bestStates[newest];
            for (int step = newest, oldest = Math.Max(0, newest - depth); step > oldest; step--)
            {
                state = survivors.Predecessor(step, state);
                if (path[step - 1] == state)
                {
                    break;
                }

                path[step - 1] = (byte)state;
            }
        }

        TensorPrimitives.ShiftRightLogical<byte>(path, code.Memory - 1, path);
        return path;
    }

    // Each step waits for the last, so two halves are traced at once. The earlier half starts a little late from any state;
    // if it has not joined the true path by the time the later half gets there, it is traced again.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Whole64(ReadOnlySpan<Octet> decisions, ulong path, Span<ulong> bits)
    {
        const int WarmUpOctets = 12;
        int untraced = bits.Length;
        if (bits.Length >= 4 * WarmUpOctets)
        {
            int count = (bits.Length + WarmUpOctets) / 2, lag = bits.Length - count;
            ulong guess = 0, guessAtJoint = 0;
            for (int octet = count - 1; octet >= 0; octet--)
            {
                guessAtJoint = octet + 1 == lag ? guess : guessAtJoint;
                bits[octet] = Back(decisions[octet], ref guess);
                bits[octet + lag] = Back(decisions[octet + lag], ref path);
            }

            untraced = ((guessAtJoint ^ path) & 63) == 0 ? 0 : lag;
        }

        for (int octet = untraced - 1; octet >= 0; octet--)
        {
            bits[octet] = Back(decisions[octet], ref path);
        }
    }

    // The low six bits of the path are the state, and a shift uses no more of its count. Above them lie the decoded bits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Back(in Octet decisions, ref ulong path)
    {
        static ulong Step(ulong path, ulong decided) => (2 * path) + ((decided >> (int)path) & 1);
        path = Step(Step(Step(Step(path, decisions[7]), decisions[6]), decisions[5]), decisions[4]);
        path = Step(Step(Step(Step(path, decisions[3]), decisions[2]), decisions[1]), decisions[0]);
        return Bits.Spread((byte)(path >> 6));
    }

    /// <summary>The decisions of eight steps of 64 states.</summary>
    [InlineArray(8)]
    private struct Octet
    {
        private ulong _step;
    }

    private readonly ref struct Survivors(ConvolutionalCode code, ReadOnlySpan<byte> decisions)
    {
        private readonly ReadOnlySpan<byte> _decisions = decisions;
        private readonly int _bytesPerStep = (code.StateCount + 7) / 8;
        private readonly int _stateMask = code.StateCount - 1;
        private readonly int _newestPlace = code.Memory - 1;

        public byte NewestBit(int state) => (byte)(state >> _newestPlace);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Predecessor(int step, int state) =>
            ((state << 1) | ((_decisions[(step * _bytesPerStep) + (state >> 3)] >> (state & 7)) & 1)) & _stateMask;
    }
}
