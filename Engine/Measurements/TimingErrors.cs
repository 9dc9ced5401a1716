using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Measurements;

/// <summary>
/// How late each symbol was sampled, given what it should have been. A sample that is late by δ errs by δ times the
/// waveform's slope. Both are correlated with a[k+1] − a[k−1], as in Mueller and Müller's detector, which is free of noise.
/// </summary>
internal sealed class TimingErrors
{
    // The slope of the waveform against the swing of the symbols: near 1 for a raised cosine, near 0 for a rectangular pulse.
    private const double LeastSlopeShare = 0.15;

    // This share of the mean weight goes to the present instants, which keeps a stretch without transitions where it is.
    private const float InertiaShare = 0.03f;

    private readonly double[] _times;
    private readonly float[] _lateness; // already multiplied by the weight
    private readonly float[] _weights;

    private TimingErrors(
        double[] times, ReadOnlySpan<float> received, ReadOnlySpan<float> ideal, ReadOnlySpan<float> slopes, int rails)
    {
        _times = times;
        _lateness = new float[times.Length];
        _weights = new float[times.Length];
        double swing = 0;
        for (int k = 1; k < times.Length - 1; k++)
        {
            float lateness = 0;
            float weight = 0;
            float squares = 0;
            for (int i = k * rails; i < (k + 1) * rails; i++)
            {
                float step = ideal[i + rails] - ideal[i - rails];
                lateness += (received[i] - ideal[i]) * step;
                weight += slopes[i] * step;
                squares += step * step;
            }

            _lateness[k] = lateness;
            _weights[k] = weight;
            swing += squares;
        }

        double samplesPerSymbol = (times[^1] - times[0]) / (times.Length - 1);
        AreInformative = TensorPrimitives.Sum<float>(_weights) * samplesPerSymbol / swing > LeastSlopeShare;
    }

    /// <summary>
    /// False where the eye has a flat top or the data no transitions, so that errors say nothing of the timing.
    /// </summary>
    public bool AreInformative { get; }

    /// <param name="received">The waveform at <paramref name="times"/>, less its offset and divided by its gain.</param>
    public static TimingErrors Of(float[] waveform, double[] times, float[] received, float[] ideal, double gain)
    {
        float[] slopes = new float[times.Length];
        for (int k = 0; k < slopes.Length; k++)
        {
            int n = Math.Clamp((int)(times[k] + 0.5), 1, waveform.Length - 2);
            slopes[k] = (waveform[n + 1] - waveform[n - 1]) * (float)(0.5 / gain);
        }

        return new TimingErrors(times, received, ideal, slopes, rails: 1);
    }

    /// <param name="corrections">What each symbol's sample was multiplied by to give <paramref name="received"/>.</param>
    public static TimingErrors Of(
        Complex32[] waveform, double[] times, Complex32[] received, Complex32[] ideal, Complex32[] corrections)
    {
        var slopes = new Complex32[times.Length];
        for (int k = 0; k < slopes.Length; k++)
        {
            int n = Math.Clamp((int)(times[k] + 0.5), 1, waveform.Length - 2);
            slopes[k] = (waveform[n + 1] - waveform[n - 1]) * corrections[k] * 0.5f;
        }

        return new TimingErrors(
            times, Samples.Interleaved(received), Samples.Interleaved(ideal), Samples.Interleaved(slopes), rails: 2);
    }

    /// <summary>
    /// Better instants: the line through each symbol's own best instant, plus the mean of what is left within a window,
    /// if one is given.
    /// </summary>
    public double[] Corrected(int? halfWindow = null)
    {
        if (!AreInformative)
        {
            return _times;
        }

        var (weighted, period) = BestInstants(0, _times.Length);
        var line = Line.Fit(weighted, _weights);
        double[] times = new double[_times.Length];
        float[] rest = new float[times.Length];
        float floor = InertiaShare * TensorPrimitives.Average<float>(_weights);
        for (int k = 0; k < times.Length; k++)
        {
            times[k] = _times[0] + (k * period) + line.At(k);
            rest[k] = (float)(weighted[k] - (_weights[k] * line.At(k)) + (floor * (_times[k] - times[k])));
        }

        if (halfWindow is { } reach)
        {
            float[] shifts = MovingAverage.Centred(rest, reach);
            float[] weights = MovingAverage.Centred(_weights, reach);
            for (int k = 0; k < times.Length; k++)
            {
                times[k] += shifts[k] / (MathF.Abs(weights[k]) + floor);
            }
        }

        return times;
    }

    /// <summary>The symbol period in samples.</summary>
    public Estimate SamplesPerSymbol(Range symbols)
    {
        var (first, count) = symbols.GetOffsetAndLength(_times.Length);
        var (weighted, period) = BestInstants(first, count);
        return AreInformative ? Line.Fit(weighted, _weights[symbols]).Slope + period : Estimate.None;
    }

    // The weights scatter, so they multiply only what is left after the first instant and the mean period.
    private (double[] Weighted, double Period) BestInstants(int first, int count)
    {
        double period = (_times[first + count - 1] - _times[first]) / (count - 1);
        double[] weighted = new double[count];
        for (int k = 0; k < count; k++)
        {
            weighted[k] = (_weights[first + k] * (_times[first + k] - _times[first] - (k * period))) - _lateness[first + k];
        }

        return (weighted, period);
    }
}
