using System.Numerics.Tensors;
using TestBench.Engine.Dsp;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>
/// Finds what was sent in the answer of a free-running receiver. One alignment serves throughout, so a slip counts.
/// </summary>
internal static class Alignment
{
    /// <summary>The part of what was sent that is judged.</summary>
    public static Range Judged(int sent, int first, int last)
    {
        if ((long)first + last >= sent)
        {
            throw new InputException($"of {sent} sent, none is left to judge without the first {first} and the last {last}");
        }

        return first..(sent - last);
    }

    /// <summary>The stretch of the answer that best matches <paramref name="expected"/>. A shorter answer fails.</summary>
    public static Range Find(float[] expected, float[] answer, string element)
    {
        Require.Length(answer.Length, Limit.AtLeast(expected.Length), element);
        int start = TensorPrimitives.IndexOfMax<float>(Correlation.Sliding(answer, expected));
        return start..(start + expected.Length);
    }

    public static Range Find(byte[] expected, byte[] answer) => Find(Bipolar(expected), Bipolar(answer), "bit");

    private static float[] Bipolar(byte[] bits) => Array.ConvertAll(bits, bit => (2f * bit) - 1);
}
