using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Bluetooth;

/// <summary>The unwrapped phase of a signal, which can be read between its samples. Positions are in samples.</summary>
internal sealed class PhaseTrack
{
    // Step n leads from sample n − 1 to sample n.
    private readonly float[] _steps;
    private readonly double[] _radians;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PhaseTrack(ReadOnlySpan<Complex32> samples)
    {
        _steps = FmDiscriminator.Demodulate(samples);
        _radians = new double[_steps.Length];
        for (int n = 1; n < _steps.Length; n++)
        {
            _radians[n] = _radians[n - 1] + _steps[n];
        }
    }

    public int Length => _radians.Length;

    public double Turn(int from, int to) => _radians[to] - _radians[from];

    public double Turn(double from, double to) => At(to) - At(from);

    /// <summary>The greatest distance of the frequency from a centre, both in radians a sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double PeakFrom(double centre, double from, double to)
    {
        int peak = (int)Math.Ceiling(from + 0.5);
        for (int n = peak + 1; n <= to + 0.5; n++)
        {
            peak = Math.Abs(_steps[n] - centre) > Math.Abs(_steps[peak] - centre) ? n : peak;
        }

        int sign = Math.Sign(_steps[peak] - centre);
        double height = sign * (_steps[peak] - centre);
        double dropBefore = sign * (_steps[peak] - _steps[peak - 1]);
        double dropAfter = sign * (_steps[peak] - _steps[peak + 1]);
        double bend = dropBefore + dropAfter;
        if (dropBefore < 0 || dropAfter < 0 || bend == 0)
        {
            return height;
        }

        // The top of the parabola through three steps, and what a step loses by being the mean over a whole sample.
        double skew = dropBefore - dropAfter;
        return height + (skew * skew / (8 * bend)) + (bend / 24);
    }

    // Lagrange's cubic, in double precision, since the phase of a long packet runs to hundreds of radians.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double At(double position)
    {
        int n = Math.Clamp((int)position, 1, _radians.Length - 3);
        double x = position - n;
        double outer = x * (x - 1) * (((x + 1) * _radians[n + 2]) - ((x - 2) * _radians[n - 1])) / 6;
        double inner = (x + 1) * (x - 2) * (((x - 1) * _radians[n]) - (x * _radians[n + 1])) / 2;
        return outer + inner;
    }
}
