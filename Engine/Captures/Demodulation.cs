using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <summary>What a receiver made of some samples, whether or not there was a signal in them.</summary>
internal abstract class Demodulation
{
    public const int FewestSymbols = 32;

    private bool? _isLocked;

    public required ReceiveFilter Filter { get; init; }

    /// <summary>The centre of each symbol, in samples.</summary>
    public required double[] Times { get; init; }

    /// <summary>The clock as it was found before any decision.</summary>
    public required SymbolClock Clock { get; init; }

    public required TimingErrors Timing { get; init; }

    public required int[] Labels { get; init; }

    /// <summary>For each symbol, 1 on an ideal level and −1 midway between two. Noise averages 0.</summary>
    public required float[] Scores { get; init; }

    public int Count => Times.Length;

    public double Score => MeanScore(..);

    /// <summary>The margin over noise allows for all that was fitted to these very samples.</summary>
    public bool IsLocked => _isLocked ??= Count >= FewestSymbols && Score > 0.15 + (3.2 / Math.Sqrt(Count)) && CarriesData();

    /// <summary>
    /// The symbols that are measured: without a ramp or idle carrier at either end, nor the filters' response to it.
    /// </summary>
    public Range Steady
    {
        get
        {
            int reach = Math.Min(Count / 4, 128), settling = Math.Min(Count / 16, 32) + 2;
            double half = Score / 2;
            int Ramp(Func<int, float> scoreAt)
            {
                (int Length, double Sum) worst = (0, 0);
                double sum = 0;
                for (int k = 0; k < reach; k++)
                {
                    sum += scoreAt(k) - half;
                    worst = sum < worst.Sum ? (k + 1, sum) : worst;
                }

                return worst.Length + settling;
            }

            return Ramp(k => Scores[k])..(Count - Ramp(k => Scores[^(k + 1)]));
        }
    }

    /// <summary>The score of an error that is given in spacings between levels.</summary>
    public static float ScoreOf(float error) => 1 - (4 * MathF.Abs(error - MathF.Round(error)));

    public double MeanScore(Range symbols) =>
        Scores.AsSpan(symbols) is { Length: > 0 } part ? TensorPrimitives.Sum<float>(part) / part.Length : 0;

    public int SymbolsBefore(double time) => Array.BinarySearch(Times, time) is var at && at < 0 ? ~at : at;

    public abstract byte[] Bits(Range symbols);

    public abstract IEnumerable<Figure> Measure(Range symbols);

    public abstract Eye Eye();

    /// <summary>The steady symbols as points: I and Q, or for FSK the symbol's number and its level.</summary>
    public abstract Complex32[] Scatter();

    /// <summary>Settles an ambiguous carrier phase so that it is nearest zero at the start of the capture.</summary>
    /// <param name="origin">The number of samples before those that were demodulated.</param>
    public virtual void Begin(long origin)
    {
    }

    /// <summary>
    /// Settles an ambiguous carrier phase so that symbol <paramref name="at"/> follows on from an overlapping part.
    /// </summary>
    public virtual void Continue(int at, Demodulation earlier, int earlierAt)
    {
    }

    /// <summary>
    /// An rms error, with two more things that it is unsure by: the analyser's own floor, and wrong decisions, which make
    /// the largest errors look small.
    /// </summary>
    /// <param name="halfSpacing">The error that reaches a decision threshold, scaled as if the errors lay on one axis.</param>
    protected static Estimate WithBlindness(Estimate error, double halfSpacing, double floor)
    {
        double x = Math.Min(halfSpacing / error.Value, 10);
        double hidden = 8 * x * (Normal.PDF(0, 1, x) - (x * Normal.CDF(0, 1, -x)));
        return error.Widened(1.5 * hidden * error.Value).Widened(double.Hypot(error.Value, floor) - error.Value);
    }

    protected Figure SymbolRateError(Range symbols, int nominalSamplesPerSymbol)
    {
        // No interpolator places a symbol better than this, in periods.
        const double TimingFloor = 1e-3;
        var period = Timing.AreInformative ? Timing.SamplesPerSymbol(symbols) : Clock.SamplesPerSymbol;
        var error = new Estimate((nominalSamplesPerSymbol / period.Value) - 1, period.Uncertainty / period.Value);
        return new Figure("symbolRateError", "Symbol rate error", "ppm",
            error.Widened(TimingFloor / Count) * 1e6)
        { IsSlope = true };
    }

    /// <summary>False for a bare carrier.</summary>
    protected virtual bool CarriesData() => Varies(Labels, k => Scores[k]);

    /// <summary>Whether some symbols differ from the rest. Those near a threshold do not count: noise puts them there.</summary>
    protected static bool Varies(int[] values, Func<int, float> scoreOf)
    {
        int[] counts = new int[values.Max() + 1];
        for (int k = 0; k < values.Length; k++)
        {
            counts[values[k]] += scoreOf(k) > 0.5f ? 1 : 0;
        }

        return counts.Sum() - counts.Max() >= Math.Max(4, 0.03 * counts.Sum());
    }
}
