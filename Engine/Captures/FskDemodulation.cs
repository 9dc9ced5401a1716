using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <param name="frequency">In Hz or, from a discriminator of unknown scale, as a share of full scale.</param>
/// <param name="waveform">The same after the matched filter.</param>
/// <param name="measured">The waveform at the symbol centres.</param>
/// <param name="decided">The levels taken for them, with the outermost that occur at ±1.</param>
/// <param name="gain">The waveform's value for a level of 1.</param>
internal sealed class FskDemodulation(
    Receiver receiver, float[] frequency, float[] waveform, float[] measured, float[] decided, float gain) : Demodulation
{
    // What the receiver's filters and interpolator leave on a perfect signal, as a share of the deviation.
    private const double FidelityFloor = 0.004;
    private const double DeviationFloor = 0.002;

    // Where fewer than one symbol in this many is an inner one, the data has two levels.
    private const int SymbolsPerStrayInner = 50;

    private AnalyserSettings Settings => receiver.Settings;

    private bool InHertz => Settings.Input != InputKind.Discriminator || Settings.FullScaleHz is not null;

    private double? NominalHz => InHertz ? Settings.Format.OuterDeviationHz : null;

    /// <summary>A pattern of two levels does not show which two they are. Only the nominal deviation can tell.</summary>
    private float LevelScale => IsNearerInnerLevel && HasTwoLevels ? 1 / 3f : 1;

    // The geometric mean of the outer level and a third of it.
    private bool IsNearerInnerLevel => gain < NominalHz / Math.Sqrt(3);

    private bool HasTwoLevels => decided[Steady].Count(level => Math.Abs(level) < 1) < Count / SymbolsPerStrayInner;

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
            ? new Figure("deviation", "Deviation", "Hz", deviation.Widened(bias))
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

    // Hum also dwells near two levels, but it creeps from one to the other.
    protected override bool CarriesData()
    {
        float atTransitions = 0;
        for (int k = 1; k < Count; k++)
        {
            atTransitions += Labels[k] == Labels[k - 1] ? 0 : Scores[k - 1] + Scores[k];
        }

        return atTransitions > 0 && base.CarriesData();
    }

    // Means over whole symbols add up to the true change of phase, which the samples of another filter need not.
    private float[] MeanFrequencies(Range symbols) => Interpolation.ShortSinc.At(
        ReceiveFilter.Named("box", receiver.SamplesPerSymbol).Pulse.Centred(frequency), Times.AsSpan(symbols));
}
