using System.Numerics;
using System.Numerics.Tensors;

namespace TestBench.Engine.Coding;

/// <summary>
/// A feed-forward convolutional code of rate 1/n. A state holds the last K − 1 input bits, the newest as its most
/// significant bit. A branch word holds the n output bits, the first generator's as its most significant bit.
/// </summary>
internal sealed class ConvolutionalCode
{
    private readonly byte[] _branchWords;

    /// <param name="constraintLength">K, from 2 to 9.</param>
    /// <param name="octalGenerators">As the literature prints them: the leading bit taps the newest input.</param>
    public ConvolutionalCode(int constraintLength, params string[] octalGenerators)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(constraintLength, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(constraintLength, 9);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(octalGenerators.Length, 4);
        ConstraintLength = constraintLength;
        Generators = [.. octalGenerators.Select(octal => Convert.ToInt32(octal, 8))];
        _branchWords = [.. Enumerable.Range(0, 2 * StateCount).Select(register =>
            (byte)Generators.Aggregate(0, (word, taps) => (word << 1) | (BitOperations.PopCount((uint)(register & taps)) & 1)))];
    }

    /// <summary>The industry's K = 7 code of rate 1/2, free distance 10.</summary>
    public static ConvolutionalCode K7 { get; } = new(7, "171", "133");

    public int ConstraintLength { get; }

    public IReadOnlyList<int> Generators { get; }

    /// <summary>The number of input bits that a state holds, and of zeros that end a frame.</summary>
    public int Memory => ConstraintLength - 1;

    public int StateCount => 1 << Memory;

    public int OutputsPerBit => Generators.Count;

    /// <summary>
    /// K = 7, rate 1/2, and both generators tap both ends, so that a butterfly has only one word and its complement.
    /// </summary>
    public bool IsSymmetricK7 =>
        StateCount == 64 && OutputsPerBit == 2 && BranchWord(state: 1, bit: 0) == 3 && BranchWord(state: 0, bit: 1) == 3;

    public int BranchWord(int state, int bit) => _branchWords[(bit << Memory) | state];

    /// <summary>One branch word per input bit, from the zero state and with no tail.</summary>
    public byte[] EncodeToWords(ReadOnlySpan<byte> bits)
    {
        byte[] words = new byte[bits.Length];
        int register = 0, memory = Memory;
        for (int i = 0; i < bits.Length; i++)
        {
            register = (bits[i] << memory) | (register >> 1);
            words[i] = _branchWords[register];
        }

        return words;
    }

    /// <summary>The coded bits, from the zero state. A terminated frame is followed by the zeros that return there.</summary>
    public byte[] Encode(ReadOnlySpan<byte> bits, bool terminated = false)
    {
        int steps = bits.Length + (terminated ? Memory : 0), outputs = OutputsPerBit;
        byte[] coded = new byte[outputs * steps];
        byte[] parity = new byte[steps];
        for (int output = 0; output < outputs; output++)
        {
            // Each output is the sum of the input at the delays that its generator taps.
            Array.Clear(parity);
            for (int delay = 0; delay <= Memory && delay < steps; delay++)
            {
                if (((Generators[output] >> (Memory - delay)) & 1) == 1)
                {
                    var delayed = parity.AsSpan(delay, Math.Min(bits.Length, steps - delay));
                    TensorPrimitives.Xor(delayed, bits[..delayed.Length], delayed);
                }
            }

            for (int i = 0, at = output; i < parity.Length; i++, at += outputs)
            {
                coded[at] = parity[i];
            }
        }

        return coded;
    }
}
