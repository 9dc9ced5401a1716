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

        return Math.Abs(TopNear(peak) - centre);
    }

    // The extreme of the quartic through five steps, by Stirling's formula, as if the frequency were read without a pause.
    private double TopNear(int n)
    {
        double first = (_steps[n + 1] - _steps[n - 1]) / 2.0;
        double second = _steps[n + 1] - (2.0 * _steps[n]) + _steps[n - 1];
        double third = ((_steps[n + 2] - _steps[n - 2]) / 2.0) - (2 * first);
        double fourth = _steps[n + 2] - (2.0 * _steps[n]) + _steps[n - 2] - (4 * second);
        double x = -first / second;
        if (!(Math.Abs(x) <= 0.5))
        {
            return _steps[n];
        }

        double top = _steps[n] + (x * first) + (x * x * second / 2) + (x * ((x * x) - 1) * ((4 * third) + (x * fourth)) / 24);

        // A step is the mean over a whole sample, which flattens the top.
        double curvature = second + (x * third) + (((6 * x * x) - 1) * fourth / 12);
        return top - (curvature / 24) + (7 * fourth / 5760);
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
