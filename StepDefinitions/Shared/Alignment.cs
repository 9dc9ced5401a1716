using System.Numerics.Tensors;
using TestBench.Engine.Dsp;

namespace TestBench.StepDefinitions.Shared;

/// <summary>
/// Finds what was sent in the answer of a free-running receiver. One alignment serves throughout, so a slip counts.
/// </summary>
internal static class Alignment
{
    /// <summary>The part of what was sent that is judged.</summary>
    public static Range Judged(int sent, int first, int last) => first + last < sent
        ? first..(sent - last)
        : throw new InputException($"of {sent} sent, none is left to judge without the first {first} and the last {last}");

    /// <summary>The stretch of the answer that best matches <paramref name="expected"/>. A shorter answer fails.</summary>
    public static Range Find(Bench bench, Trial trial, float[] expected, float[] answer, string element)
    {
        bench.Record.RequireLength(answer.Length, Limit.AtLeast(expected.Length), element, trial);
        int start = TensorPrimitives.IndexOfMax<float>(Correlation.Sliding(answer, expected));
        return start..(start + expected.Length);
    }

    public static Range Find(Bench bench, Trial trial, byte[] expected, byte[] answer) =>
        Find(bench, trial, Bipolar(expected), Bipolar(answer), "bit");

    private static float[] Bipolar(byte[] bits) => Array.ConvertAll(bits, bit => (2f * bit) - 1);
}
