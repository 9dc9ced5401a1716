using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.KissTnc;

/// <summary>
/// Finds the middle of each bit from the line that the squared slope of the signal has at the bit rate. The slope knows no
/// offset, and the average looks both ways, so a burst needs no time to lock and a wrong clock causes no lag.
/// </summary>
internal static class BitClock
{
    private const int LevelBits = 4;

    /// <summary>The middles of the bits, in samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Strobes(TwoLevelSignal signal)
    {
        float[] edgeRadians = Phase.Of(Averaged(EdgePhasors(signal), signal));
        double[] strobes = new double[edgeRadians.Length + (edgeRadians.Length / 2) + 1];
        int count = 0;

        // Both times are in bits. Each strobe is the one that lies nearest to a bit after the last.
        double time = 0;
        while (time < edgeRadians.Length - 1 && count < strobes.Length)
        {
            double middle = (edgeRadians[(int)time] / Math.Tau) + 0.5;
            time = middle + Math.Round(time + 1 - middle);
            strobes[count++] = time * signal.SamplesPerBit;
        }

        return strobes[..count];
    }

    /// <summary>A mean whose weights fall off to both sides, by 1/e in <paramref name="reach"/> values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Smoothed(float[] values, int reach)
    {
        // Without it, a long silence would decay into denormal numbers, which are slow.
        const float Floor = 1e-20f;
        float share = 1f / reach;
        float[] smoothed = new float[values.Length];
        float forward = 0;
        float backward = 0;
        for (int n = 0; n < values.Length; n++)
        {
            forward = ((1 - share) * forward) + ((share * values[n]) + Floor);
            backward = ((1 - share) * backward) + ((share * values[^(n + 1)]) + Floor);
            smoothed[n] += forward / 2;
            smoothed[^(n + 1)] += backward / 2;
        }

        return smoothed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex32[] EdgePhasors(TwoLevelSignal signal)
    {
        int period = signal.SamplesPerBit;
        float[] samples = signal.Samples;
        var turn = Oscillator.Tone(period, 1.0 / period);
        int bits = (samples.Length - 1) / period;
        float[] real = new float[bits];
        float[] imaginary = new float[bits];
        float[] energy = new float[bits];
        for (int bit = 1; bit < bits; bit++)
        {
            for (int k = 0; k < period; k++)
            {
                float slope = samples[(bit * period) + k + 1] - samples[(bit * period) + k - 1];
                real[bit] += slope * slope * turn[k].Real;
                imaginary[bit] += slope * slope * turn[k].Imaginary;
                energy[bit] += slope * slope;
            }
        }

        // An FM receiver's noise is louder than its signal, and must not outvote the frame beside it.
        float[] level = Smoothed(energy, LevelBits);
        var phasors = new Complex32[bits];
        for (int bit = 0; bit < bits; bit++)
        {
            phasors[bit] = new Complex32(real[bit] / level[bit], imaginary[bit] / level[bit]);
        }

        return phasors;
    }

    // The edges of a fast clock come earlier with each bit. That turning is taken out before the average, and put back after it.
    private static Complex32[] Averaged(Complex32[] phasors, TwoLevelSignal signal)
    {
        var still = Oscillator.Shift(phasors, signal.ClockError);
        float[] real = Smoothed(Samples.RealParts(still), signal.ClockBits);
        float[] imaginary = Smoothed(Array.ConvertAll(still, phasor => phasor.Imaginary), signal.ClockBits);
        for (int bit = 0; bit < still.Length; bit++)
        {
            still[bit] = new Complex32(real[bit], imaginary[bit]);
        }

        return Oscillator.Shift(still, -signal.ClockError);
    }
}
