using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <summary>The waveform midway between two symbols, on the scale of their ideal values.</summary>
/// <param name="Score">What it would score as a symbol.</param>
internal readonly record struct Halfway(Complex32 Value, float Score, Complex32 SymbolBefore, Complex32 SymbolAfter);

/// <summary>What a receiver made of some samples, whether or not there was a signal in them.</summary>
internal abstract class Demodulation
{
    public const int FewestSymbols = 32;

    // Noise scores up to the first of these, plus the second over the root of the number of symbols.
    private const double NoiseScore = 0.15;
    private const double NoiseScatter = 3.2;

    private const int LongestRampSymbols = 128;
    private const int LongestSettlingSymbols = 32;
    private const int EdgeSymbols = 2;

    // Of the symbols whose score is sure, this many and this share must differ from the commonest.
    private const float SureScore = 0.5f;
    private const int FewestOthers = 4;
    private const double LeastShareOfOthers = 0.03;

    // Below this score a decision may well be wrong, and says nothing of the data.
    private const float LeastScoreOfData = 0.1f;

    // With no filter an edge may be sharper than the clock is exact, so the waveform is averaged over ± this many symbols.
    private const double EdgeBlur = 0.08;

    private bool? _isLocked;
    private double? _score;
    private Range? _steady;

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

    public double Score => _score ??= MeanScore(..);

    /// <summary>The receiver's filters, in words and in order.</summary>
    public virtual IEnumerable<string> Filters => [Filter.Name];

    /// <summary>The steady symbols as data.</summary>
    public SymbolSequence Data => field ??= DataOf(Steady);

    /// <summary>
    /// The symbols fit the levels better than noise would, by a margin that allows for all that was fitted to these very
    /// samples. <see cref="LockProof"/> has the last word.
    /// </summary>
    public bool IsLocked => _isLocked ??=
        Count >= FewestSymbols && Score > NoiseScore + (NoiseScatter / Math.Sqrt(Count)) && CarriesData();

    /// <summary>
    /// The symbols that are measured: without a ramp or idle carrier at either end, nor the filters' response to it.
    /// </summary>
    public Range Steady => _steady ??= FindSteady();

    /// <summary>The score of an error that is given in spacings between levels.</summary>
    public static float ScoreOf(float error) => 1 - (4 * MathF.Abs(error - MathF.Round(error)));

    public double MeanScore(Range symbols) =>
        Scores.AsSpan(symbols) is { Length: > 0 } part ? TensorPrimitives.Sum<float>(part) / part.Length : 0;

    public int SymbolsBefore(double time)
    {
        int found = Array.BinarySearch(Times, time);
        return found < 0 ? ~found : found;
    }

    /// <summary>Whether the symbols hardly ever change, as on a constant or a bare carrier.</summary>
    public bool IsConstantIn(Range symbols)
    {
        const double MostChangeShare = 0.1;
        return symbols.GetOffsetAndLength(Count).Length < 2 || DataOf(symbols).ChangeShare < MostChangeShare;
    }

    /// <summary>The waveform midway between each of these symbols and the next.</summary>
    public abstract Halfway[] Between(int[] symbols);

    /// <summary>A clause that says why this must be another modulation, or null.</summary>
    /// <param name="samples">Those that were demodulated.</param>
    public abstract string? SignOfOtherModulation(ReadOnlySpan<Complex32> samples);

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
        const double MostSigmas = 10;
        const double SafetyFactor = 1.5;

        // The share of a Gaussian error's power that is lost where its tails fold back at the thresholds.
        double sigmas = Math.Min(halfSpacing / error.Value, MostSigmas);
        double hiddenShare = 8 * sigmas * (Normal.PDF(0, 1, sigmas) - (sigmas * Normal.CDF(0, 1, -sigmas)));
        double addedByFloor = double.Hypot(error.Value, floor) - error.Value;
        return error.Widened(SafetyFactor * hiddenShare * error.Value).Widened(addedByFloor);
    }

    protected Figure SymbolRateError(Range symbols, int nominalSamplesPerSymbol)
    {
        // No interpolator places a symbol better than this, in periods.
        const double TimingFloor = 1e-3;
        var period = Timing.AreInformative ? Timing.SamplesPerSymbol(symbols) : Clock.SamplesPerSymbol;
        var error = new Estimate((nominalSamplesPerSymbol / period.Value) - 1, period.Uncertainty / period.Value);
        var errorPpm = error.Widened(TimingFloor / Count) * 1e6;
        return new Figure(Figure.SymbolRateError, "Symbol rate error", "ppm", errorPpm) { IsSlope = true };
    }

    protected abstract SymbolSequence DataOf(Range symbols);

    /// <summary>The values of some symbols, with <see cref="SymbolSequence.Unsure"/> where they score poorly.</summary>
    /// <param name="areSteps">Each value rests on the symbol before as well.</param>
    protected SymbolSequence SequenceOf(int[] values, Range symbols, bool areSteps = false)
    {
        int[] sure = values[symbols];
        var scores = Scores.AsSpan(symbols);
        for (int i = 0; i < scores.Length; i++)
        {
            if (!(scores[i] > LeastScoreOfData))
            {
                sure.AsSpan(i, Math.Min(areSteps ? 2 : 1, sure.Length - i)).Fill(SymbolSequence.Unsure);
            }
        }

        return new SymbolSequence(sure, areSteps);
    }

    /// <summary>Up to this many symbols from the middle of the steady ones.</summary>
    protected Range Middle(int most)
    {
        var (first, count) = Steady.GetOffsetAndLength(Count);
        int start = first + (Math.Max(0, count - most) / 2);
        return start..(start + Math.Min(count, most));
    }

    protected double Midpoint(int symbol) => (Times[symbol] + Times[symbol + 1]) / 2;

    /// <summary>How many samples to either side of a midpoint are averaged.</summary>
    protected double BlurAt(int symbol) => Filter.PassesAll ? EdgeBlur * (Times[symbol + 1] - Times[symbol]) : 0;

    /// <summary>False for a bare carrier.</summary>
    protected virtual bool CarriesData() => Varies(Labels, k => Scores[k]);

    /// <summary>Whether some symbols differ from the rest. Those near a threshold do not count: noise puts them there.</summary>
    protected static bool Varies(int[] values, Func<int, float> scoreOf)
    {
        const int EarlyLook = 512;
        int[] counts = new int[TensorPrimitives.Max<int>(values) + 1];
        double enough = Math.Max(FewestOthers, LeastShareOfOthers * values.Length);
        for (int k = 0; k < values.Length; k++)
        {
            counts[values[k]] += scoreOf(k) > SureScore ? 1 : 0;
            if (k % EarlyLook == EarlyLook - 1 && counts.Sum() - counts.Max() >= enough)
            {
                return true;
            }
        }

        int sure = counts.Sum();
        return sure - counts.Max() >= Math.Max(FewestOthers, LeastShareOfOthers * sure);
    }

    private Range FindSteady()
    {
        int settling = Math.Min(Count / 16, LongestSettlingSymbols) + EdgeSymbols;
        double poorScore = Score / 2;
        int lead = RampSymbols(k => Scores[k], poorScore) + settling;
        int tail = RampSymbols(k => Scores[^(k + 1)], poorScore) + settling;
        return lead..(Count - tail);
    }

    // A ramp ends where the running sum of the scores, less a poor one for each, is lowest.
    private int RampSymbols(Func<int, float> scoreFromEnd, double poorScore)
    {
        int length = 0;
        double sum = 0;
        double lowest = 0;
        for (int k = 0; k < Math.Min(Count / 4, LongestRampSymbols); k++)
        {
            sum += scoreFromEnd(k) - poorScore;
            if (sum < lowest)
            {
                lowest = sum;
                length = k + 1;
            }
        }

        return length;
    }
}
