using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

internal static class FmDiscriminator
{
    /// <summary>arg(z[n]·conj(z[n − 1])) in radians per sample. The first output, and any beside a zero sample, is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Demodulate(ReadOnlySpan<Complex32> samples)
    {
        const int Block = 256;
        float[] output = new float[samples.Length];
        Span<Complex32> turns = stackalloc Complex32[Block];
        for (int start = 1; start < samples.Length; start += Block)
        {
            int count = Math.Min(Block, samples.Length - start);
            for (int n = 0; n < count; n++)
            {
                turns[n] = samples[start + n] * samples[start + n - 1].Conjugate();
            }

            Phase.Of(turns[..count], output.AsSpan(start));
        }

        return output;
    }
}
