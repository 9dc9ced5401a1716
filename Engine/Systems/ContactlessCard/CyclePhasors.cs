using System.Numerics;
using System.Numerics.Tensors;
using static TestBench.Engine.Systems.ContactlessCard.CardFormat;

namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>The 400 kHz component of a signal, once for each carrier cycle. Its magnitude is the peak value.</summary>
internal sealed class CyclePhasors
{
    private static readonly float[] Cosine = Weights(Math.Cos), Sine = Weights(Math.Sin);

    public CyclePhasors(ReadOnlySpan<float> samples)
    {
        Values = new Complex[samples.Length / SamplesPerCycle];
        for (int n = 0; n < Values.Length; n++)
        {
            var cycle = samples.Slice(n * SamplesPerCycle, SamplesPerCycle);
            Values[n] = new Complex(TensorPrimitives.Dot(cycle, Cosine), -TensorPrimitives.Dot(cycle, Sine));
        }
    }

    public Complex[] Values { get; }

    /// <summary>Whether two phasors lie more than 90° apart.</summary>
    public static bool Opposed(Complex a, Complex b) => (a * Complex.Conjugate(b)).Real < 0;

    /// <summary>The mean over cycles <paramref name="first"/> to <paramref name="last"/> of a bit, both included.</summary>
    public Complex Mean(int bit, int first, int last)
    {
        Complex sum = 0;
        for (int cycle = first; cycle <= last; cycle++)
        {
            sum += Values[(bit * CyclesPerBit) + cycle];
        }

        return sum / (last - first + 1);
    }

    private static float[] Weights(Func<double, double> wave) =>
        [.. Enumerable.Range(0, SamplesPerCycle)
            .Select(n => (float)(2 * wave(Math.Tau * n / SamplesPerCycle) / SamplesPerCycle))];
}
