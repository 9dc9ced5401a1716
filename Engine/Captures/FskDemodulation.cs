using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <param name="frequency">In Hz or, from a discriminator of unknown scale, as a share of full scale.</param>
/// <param name="waveform">The same after the matched filter.</param>
/// <param name="measured">The waveform at the symbol centres.</param>
/// <param name="decided">The levels taken for them, with the outermost that occur at ±1.</param>
/// <param name="baseline">The waveform's value for a level of 0, at each symbol.</param>
/// <param name="gain">The waveform's value for a level of 1.</param>
internal sealed class FskDemodulation(
    Receiver receiver, float[] frequency, float[] waveform, float[] measured, float[] decided, float[] baseline, float gain)
    : Demodulation
{
    // What the receiver's filters and interpolator leave on a perfect signal, as a share of the deviation.
    private const double FidelityFloor = 0.004;
    private const double DeviationFloor = 0.002;

    // Where fewer than one symbol in this many is an inner one, the data has two levels.
    private const int SymbolsPerStrayInner = 50;

    private const int ProbeSymbols = 512;

    // Signs leave a fifth of the power of four-level data unexplained, and next to none of that of filtered two-level data.
    private const double LeastShareBeyondSigns = 0.07;

    // Midway through its largest steps PSK has this share of its power, or less.
    private const double MostPowerInPhaseStep = 0.55;

    public override IEnumerable<string> Filters => Filter.If is null
        ? [Filter.Name]
        : [$"IF filter, flat to ±{Filter.IfEdgeHz:0} Hz", Filter.Name];

    private AnalyserSettings Settings => receiver.Settings;

    private bool InHertz => Settings.Input != InputKind.Discriminator || Settings.FullScaleHz is not null;

    private double? NominalHz => InHertz ? Settings.Format.OuterDeviationHz : null;

    /// <summary>A pattern of two levels does not show which two they are. Only the nominal deviation can tell.</summary>
    private float LevelScale => IsNearerInnerLevel && HasTwoLevels ? 1 / 3f : 1;

    // The geometric mean of the outer level and a third of it.
    private bool IsNearerInnerLevel => gain < NominalHz / Math.Sqrt(3);

    private bool HasTwoLevels => decided[Steady].Count(level => Math.Abs(level) < 1) < Count / SymbolsPerStrayInner;

    public override Halfway[] Between(int[] symbols)
    {
        float spacingsPerLevel = (Settings.Format.Order - 1) / 2f;
        var levels = Settings.Format.Levels!;
        float At(double time) => Interpolation.ShortSinc.At(waveform, time);
        return Array.ConvertAll(symbols, k =>
        {
            double blur = BlurAt(k);
            float value = blur > 0 ? (At(Midpoint(k) - blur) + At(Midpoint(k) + blur)) / 2 : At(Midpoint(k));
            float level = (value - baseline[k]) / gain;
            float score = ScoreOf((level - levels[levels.Slice(level)]) * spacingsPerLevel);

            // An idle run has been disowned, and must not count against the eye either.
            return Scores[k] == -1
                ? new Halfway(decided[k], Score: -1, decided[k], decided[k])
                : new Halfway(level, score, decided[k], decided[k + 1]);
        });
    }

    public override string? SignOfOtherModulation(ReadOnlySpan<Complex32> samples)
    {
        var probe = Middle(ProbeSymbols);
        if (Settings.Format.Order > 2 && FollowsFromSigns(probe) && !Data.IsPattern)
        {
            return "it has two levels, and what looks like more is the pull of each symbol's neighbours";
        }

        // The channel filter keeps noise from filling a dip, but fills one itself where it takes off a sideband.
        return Settings.Input != InputKind.Discriminator
            && (PowerDipsWithData(samples, probe, inChannel: true) || PowerDipsWithData(samples, probe, inChannel: false))
            ? "its power dips with the data, as that of PSK or QAM does"
            : null;
    }

    public override byte[] Bits(Range symbols)
    {
        float scale = Settings.Inverted ? -LevelScale : LevelScale;
        int[] labels = scale == 1
            ? Labels[symbols]
            : Array.ConvertAll(decided[symbols], level => Settings.Format.Levels!.Slice(level * scale));
        return Coding.Bits.FromWords(labels, Settings.Format.Order / 2);
    }

    public override IEnumerable<Figure> Measure(Range symbols)
    {
        float[] levels = decided[symbols];
        float[] frequencies = measured[symbols];
        TensorPrimitives.Multiply(levels, LevelScale, levels);
        var asCaptured = new FskFigures(frequencies, levels);

        // A slow drift of the carrier is no fault of the modulation.
        float[] rest = new float[levels.Length];
        TensorPrimitives.MultiplyAdd(levels, (float)-asCaptured.Deviation.Value, frequencies, rest);
        TensorPrimitives.Subtract(frequencies, MovingAverage.Centred(rest, Receiver.TrackingSymbols), frequencies);
        var figures = new FskFigures(frequencies, levels);

        var (centre, deviation) = Settings.Format.HasFreeDeviation
            ? SettledLevels.Of(MeanFrequencies(symbols), levels)
            : (asCaptured.Offset, figures.Deviation);
        double outer = deviation.Value;
        var error = WithBlindness(figures.RmsError, outer / (Settings.Format.Order - 1), FidelityFloor * outer);

        // Clicks and wrong decisions bias the levels, by a share of the order of the relative error squared.
        double bias = outer * double.Hypot(DeviationFloor, 2 * Math.Pow(error.Value / outer, 2));
        yield return InHertz
            ? new Figure(Figure.Deviation, "Deviation", "Hz", deviation.Widened(bias))
            : new Figure("outerLevel", "Outer level", "% of full scale", deviation.Widened(bias) * 100);
        yield return new Figure("fidelity", "Modulation fidelity", "%", error * (100 / (NominalHz ?? outer))) { IsRms = true };
        if (InHertz)
        {
            yield return new Figure(Figure.FrequencyError, "Frequency error", "Hz", centre.Widened(bias / 4));
        }

        yield return SymbolRateError(symbols, receiver.SamplesPerSymbol);
    }

    public override Eye Eye()
    {
        var (first, count) = Steady.GetOffsetAndLength(Count);
        return new Eye(count, InHertz ? "Frequency (Hz)" : "Level", (k, offset) =>
            Interpolation.ShortSinc.At(waveform, Times[first + k] + (offset * receiver.SamplesPerSymbol)));
    }

    public override Complex32[] Scatter() => [.. measured[Steady].Select((level, k) => new Complex32(k, level))];

    protected override SymbolSequence DataOf(Range symbols) => SequenceOf(Labels, symbols);

    // Hum also dwells near two levels, but it creeps from one to the other.
    protected override bool CarriesData()
    {
        int[] labels = Labels;
        float[] scores = Scores;
        float atTransitions = 0;
        for (int k = 1; k < labels.Length; k++)
        {
            int changes = labels[k] != labels[k - 1] ? 1 : 0;
            atTransitions += changes * (scores[k - 1] + scores[k]);
        }

        return atTransitions > 0 && base.CarriesData();
    }

    // A Gaussian filter spreads two levels into six, which may lie near the four of this format.
    private bool FollowsFromSigns(Range symbols)
    {
        const int Taps = 3;
        var signs = Array.ConvertAll(decided[symbols], level => new Complex32(Math.Sign(level), 0));
        Complex32[] levels = [.. measured[symbols].Zip(baseline[symbols], (value, zero) => new Complex32(value - zero, 0))];
        double unexplained = new AdaptiveEqualiser(Taps).Train(signs, firstCentre: 1, levels.AsSpan(1..^1));
        return unexplained < LeastShareBeyondSigns * Samples.MeanPower(levels) && !DataOf(symbols).IsPattern;
    }

    // A discriminator makes levels of the phase steps of PSK too. Its symbols are those steps, across the inside of the circle.
    private bool PowerDipsWithData(ReadOnlySpan<Complex32> samples, Range symbols, bool inChannel)
    {
        var (first, count) = symbols.GetOffsetAndLength(Count);
        int margin = 2 * receiver.SamplesPerSymbol;
        int start = Math.Max(0, (int)Times[first] - margin);
        int end = Math.Min(samples.Length, (int)Times[first + count - 1] + margin);
        float[] powers = Samples.Powers(inChannel ? receiver.InChannel(samples[start..end].ToArray()) : samples[start..end]);

        // The discriminator's output lies between two samples.
        double origin = start + Filter.Lag + 0.5;
        float PowerAt(double time) => powers[Math.Clamp((int)Math.Round(time - origin), 0, powers.Length - 1)];
        double[] atCentres = new double[Settings.Format.Order];
        double[] atEdges = new double[atCentres.Length];
        int[] counts = new int[atCentres.Length];
        for (int k = first + 1; k < first + count - 1; k++)
        {
            atCentres[Labels[k]] += PowerAt(Times[k]);
            atEdges[Labels[k]] += (PowerAt(Midpoint(k - 1)) + PowerAt(Midpoint(k))) / 2;
            counts[Labels[k]]++;
        }

        bool IsCommon(int label) => counts[label] > count / (4 * counts.Length);
        bool Dips(int label) => atCentres[label] < MostPowerInPhaseStep * atEdges[label];
        return Enumerable.Range(0, counts.Length).Any(label => IsCommon(label) && Dips(label));
    }

    // Means over whole symbols add up to the true change of phase, which the samples of another filter need not.
    private float[] MeanFrequencies(Range symbols) => Interpolation.ShortSinc.At(
        ReceiveFilter.Named("box", receiver.SamplesPerSymbol).Pulse.Centred(frequency), Times.AsSpan(symbols));
}
