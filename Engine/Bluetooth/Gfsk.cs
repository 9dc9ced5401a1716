using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Bluetooth;

/// <summary>GFSK, computed for each instant so that any clock error is exact. A 1 is the higher frequency.</summary>
internal sealed record Gfsk(double Index = 0.5, double BandwidthTime = 0.5, double ClockErrorPpm = 0)
{
    /// <summary>The bare carrier before and after a burst's bits. Its outer half is the ramp.</summary>
    public const double MarginSeconds = 4e-6;

    private const int ReachBits = 2;
    private const int StepsPerBit = 256;

    private static readonly ConcurrentDictionary<double, double[]> Roundings = [];

    /// <summary>A burst of unit power.</summary>
    /// <param name="carrierHz">The carrier's offset at a time in seconds, counted from the start of the first bit.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex32[] Burst(byte[] bits, double bitRateHz, double rateHz, Func<double, double> carrierHz)
    {
        int margin = (int)Math.Round(MarginSeconds * rateHz);
        double bitsPerSample = bitRateHz * (1 + (1e-6 * ClockErrorPpm)) / rateHz;
        int count = (int)Math.Ceiling(bits.Length / bitsPerSample) + (2 * margin);
        double[] radians = Phases(bits, -margin * bitsPerSample, bitsPerSample, count);
        var samples = new Complex32[count];
        double carrierRadians = 0;
        for (int n = 0; n < count; n++)
        {
            carrierRadians += Math.Tau * carrierHz((n - margin - 0.5) / rateHz) / rateHz;
            samples[n] = Phase.Phasor(radians[n] + carrierRadians);
        }

        int ramp = margin / 2;
        for (int n = 0; n < ramp; n++)
        {
            float gain = (float)(0.5 - (0.5 * Math.Cos(Math.PI * n / ramp)));
            samples[n] *= gain;
            samples[^(n + 1)] *= gain;
        }

        return samples;
    }

    /// <summary>A signal that can be repeated without a seam, if the bits hold as many ones as zeros.</summary>
    public Complex32[] Loop(byte[] bits, int samplesPerBit)
    {
        const int Overlap = 2 * ReachBits;
        byte[] wrapped = [.. bits[^Overlap..], .. bits, .. bits[..Overlap]];
        return Array.ConvertAll(Phases(wrapped, Overlap, 1.0 / samplesPerBit, bits.Length * samplesPerBit), Phase.Phasor);
    }

    // The phase of plain FSK is a broken line. The Gaussian filter only rounds its corners, each in proportion to its bend.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Phases(byte[] bits, double firstTime, double bitsPerSample, int count)
    {
        int idle = (int)Math.Ceiling(Math.Abs(firstTime)) + (2 * ReachBits);
        double[] levels = new double[bits.Length + (2 * idle)];
        double[] line = new double[levels.Length + 1];
        for (int k = 0; k < levels.Length; k++)
        {
            levels[k] = k >= idle && k < idle + bits.Length ? (2 * bits[k - idle]) - 1 : 0;
            line[k + 1] = line[k] + levels[k];
        }

        double[] rounding = Roundings.GetOrAdd(BandwidthTime, CornerRounding);
        double[] radians = new double[count];
        for (int n = 0; n < count; n++)
        {
            double time = idle + firstTime + (n * bitsPerSample);
            int bit = (int)time;
            double area = line[bit] + (levels[bit] * (time - bit));
            for (int corner = bit - ReachBits + 1; corner <= bit + ReachBits; corner++)
            {
                double place = Math.Abs(time - corner) * StepsPerBit;
                int step = (int)place;
                double bend = levels[corner] - levels[corner - 1];
                area += bend * (rounding[step] + ((rounding[step + 1] - rounding[step]) * (place - step)));
            }

            radians[n] = Math.PI * Index * area;
        }

        return radians;
    }

    // What the filter adds to a unit ramp, by the distance from its corner.
    private static double[] CornerRounding(double bandwidthTime)
    {
        double sigmaBits = Math.Sqrt(Math.Log(2)) / (Math.Tau * bandwidthTime);
        double At(int step)
        {
            double x = (double)step / StepsPerBit / sigmaBits;
            return sigmaBits * (Normal.PDF(0, 1, x) - (x * Normal.CDF(0, 1, -x)));
        }

        return [.. Enumerable.Range(0, (ReachBits * StepsPerBit) + 2).Select(At)];
    }
}
