using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;

namespace TestBench.Engine.Channels;

/// <summary>Paths of equal mean power, one in all, that fade independently with the Doppler spectrum of Jakes.</summary>
internal static class RayleighFading
{
    private const int WavesPerPath = 32;

    // A gain is computed this often in a cycle of the largest Doppler shift, and runs straight in between.
    private const int KnotsPerCycle = 64;

    /// <param name="maxDoppler">In cycles per sample.</param>
    public static Complex32[] Apply(ReadOnlySpan<Complex32> samples, int[] delaysSamples, double maxDoppler, SeededRandom random)
    {
        var sum = new Complex32[samples.Length];
        int stride = (int)Math.Clamp(1 / (KnotsPerCycle * maxDoppler), 1, 4096);
        float amplitude = 1 / MathF.Sqrt(WavesPerPath * delaysSamples.Length);
        foreach (int delay in delaysSamples)
        {
            // Plane waves from all around, one in each sector, at random phases.
            (double Doppler, double Radians)[] waves = [.. Enumerable.Range(0, WavesPerPath).Select(wave =>
                (maxDoppler * Math.Cos(Math.Tau * (wave + random.NextDouble()) / WavesPerPath), random.NextDouble(0, Math.Tau)))];
            Complex32 GainAt(int n) => amplitude
                * waves.Aggregate(Complex32.Zero, (gain, wave) =>
                    gain + Phase.Phasor((Math.Tau * wave.Doppler * n) + wave.Radians));

            var next = GainAt(delay);
            for (int start = delay; start < sum.Length; start += stride)
            {
                var gain = next;
                next = GainAt(start + stride);
                var slope = (next - gain) / stride;
                for (int n = start; n < Math.Min(start + stride, sum.Length); n++, gain += slope)
                {
                    sum[n] += gain * samples[n - delay];
                }
            }
        }

        return sum;
    }
}
