using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Synchronisation;

namespace TestBench.Engine.Captures;

/// <summary>A stretch of PSK or QAM as it was demodulated: its bits, its figures, and whether it is a signal at all.</summary>
/// <param name="waveform">The matched filter's output.</param>
/// <param name="tuning">Where that filter was centred, in cycles per sample.</param>
internal sealed class LinearDemodulation(Receiver receiver, Complex32[] waveform, double tuning, DecidedSymbols decided)
    : Demodulation
{
    // What the matched filter's finite length and the interpolator leave on a perfect signal.
    private const double EvmFloor = 0.002;
    private const double LeakageFloorPercent = 0.02;
    private const double ImageFloorPercent = 0.02;
    private const double ImbalanceFloorDb = 0.003;
    private const double QuadratureFloorDegrees = 0.02;

    // True PSK scores at least this share of its whole score along the circle.
    private const double LeastScoreAlongCircle = 0.6;

    // Enough to tell apart the steps of the finest PSK.
    private const int StepClasses = 16;

    private double? _frequency;

    /// <summary>Where the matched filter was centred, in cycles per sample.</summary>
    public double Tuning => tuning;

    /// <summary>The mean frequency of the carrier, in cycles per sample. The corrections turn against it.</summary>
    public double Frequency => _frequency ??= tuning - (CorrectionCyclesPerSymbol * SymbolsPerSample(..));

    private DecidedSymbols Decided => decided;

    private ModulationFormat Format => receiver.Settings.Format;

    private double CorrectionCyclesPerSymbol => DelayProducts.Sum(decided.Corrections, lag: 1).Phase / Math.Tau;

    public override byte[] Bits(Range symbols)
    {
        var points = Format.Points!;
        bool inverted = receiver.Settings.Inverted;
        int LabelOf(Complex32 point) => points.Slice(inverted ? point.Conjugate() : point);
        int[] labels = Format.IsPiOver4 ? decided.Dibits(inverted)[symbols] : Array.ConvertAll(decided.Ideal[symbols], LabelOf);
        return Coding.Bits.FromWords(labels, points.BitsPerSymbol);
    }

    public override void Begin(long origin)
    {
        // What would have to be taken out of one steady symbol, had the carrier started the capture at phase zero.
        int symbol = Steady.Start.Value;
        double carrierCycles = Frequency * (origin + Times[symbol]);
        double tunedCycles = tuning * Times[symbol];
        double wantedRadians = Math.Tau * (tunedCycles - carrierCycles);
        TurnByNearestRotation(wantedRadians - decided.Corrections[symbol].Phase);
    }

    public override void Continue(int at, Demodulation earlier, int earlierAt)
    {
        int shared = Math.Min(Math.Min(at, earlierAt), Tuner.GuardSymbols / 2);
        var decidedEarlier = ((LinearDemodulation)earlier).Decided.Ideal.AsSpan(earlierAt - shared, shared);
        var decidedNow = decided.Ideal.AsSpan(at - shared, shared);
        TurnByNearestRotation(Correlation.Dot(decidedEarlier, decidedNow).Phase);
    }

    public override IEnumerable<Figure> Measure(Range symbols)
    {
        var steadied = SteadiedSymbols.Of(decided, symbols);
        var vectors = new VectorFigures(steadied.Symbols, decided.Ideal[symbols]);

        // Half the error's power lies on each axis.
        var evm = WithBlindness(vectors.Evm, halfSpacing: Format.Points!.MinimumDistance / Math.Sqrt(2), EvmFloor);
        return
        [
            new Figure(Figure.Evm, "EVM", "%", evm * 100) { IsRms = true },
            new Figure(Figure.FrequencyError, "Frequency error", "Hz", CarrierHz(steadied, symbols)),
            SymbolRateError(symbols, receiver.SamplesPerSymbol),
            .. ModulatorFaults(vectors, hiddenShare: evm.Uncertainty / evm.Value),
        ];
    }

    public override Eye Eye()
    {
        var (first, count) = Steady.GetOffsetAndLength(Count);
        float InPhaseAt(int symbol, double offsetSymbols)
        {
            double time = Times[first + symbol] + (offsetSymbols * receiver.SamplesPerSymbol);
            return (decided.Corrections[first + symbol] * Interpolation.ShortSinc.At(waveform, time)).Real;
        }

        return new Eye(count, "I", InPhaseAt);
    }

    public override Complex32[] Scatter() => SteadiedSymbols.Of(decided, Steady).Symbols;

    protected override bool CarriesData() => (Format.IsQam || ScoresAlongCircle()) && StepsVary();

    // A quarter turn, which the receiver cannot see, swaps I and Q and so changes the sign.
    private static Estimate Unsigned(Estimate signed) => signed with { Value = Math.Abs(signed.Value) };

    private double SymbolsPerSample(Range symbols)
    {
        var times = Times.AsSpan(symbols);
        return (times.Length - 1) / (times[^1] - times[0]);
    }

    // From the tuner's centre. The analyser's floor may tilt the phase by its own size over the whole length.
    private Estimate CarrierHz(SteadiedSymbols steadied, Range symbols)
    {
        var radiansPerSymbol = steadied.RadiansPerSymbol.Widened(EvmFloor / steadied.Symbols.Length);
        var cyclesPerSample = (radiansPerSymbol * (SymbolsPerSample(symbols) / Math.Tau)) + tuning;
        return cyclesPerSample * receiver.Tuner.RateHz;
    }

    /// <param name="hiddenShare">Wrong decisions pull each symbol towards where it should not be, and hide this much.</param>
    private IEnumerable<Figure> ModulatorFaults(VectorFigures vectors, double hiddenShare)
    {
        Figure Fault(string name, string label, string unit, Estimate size, double floor) =>
            new(name, label, unit, size.Widened(hiddenShare * size.Value).Widened(floor));

        yield return Fault("dcOffset", "Carrier leakage (DC offset)", "%", vectors.DcOffset * 100, LeakageFloorPercent);
        yield return Fault("iqImage", "IQ image", "%", vectors.Image * 100, ImageFloorPercent);

        // Only a square constellation shows which way the transmitter's axes lie.
        if (Format is { Symmetry: 4, IsPiOver4: false })
        {
            var imbalanceDb = Unsigned(vectors.GainImbalanceDb);
            var skewDegrees = Unsigned(vectors.QuadratureErrorDegrees);
            yield return Fault("iqGainImbalance", "IQ gain imbalance", "dB", imbalanceDb, ImbalanceFloorDb);
            yield return Fault("quadratureError", "Quadrature error", "°", skewDegrees, QuadratureFloorDegrees);
        }
    }

    // Any signal of constant envelope scores well across the circle of PSK, so it must also score along it.
    private bool ScoresAlongCircle()
    {
        float spacingsPerUnit = (float)(1 / Format.Points!.MinimumDistance);
        float total = 0;
        for (int k = 0; k < Count; k++)
        {
            total += ScoreOf(decided.AgainstIdeal(k).Imaginary * spacingsPerUnit);
        }

        return total / Count > LeastScoreAlongCircle * Score;
    }

    // A bare carrier that is off by 1/M of the symbol rate visits every point, but always by the same step.
    private bool StepsVary()
    {
        float[] stepRadians = FmDiscriminator.Demodulate(decided.Ideal);
        int[] classes = new int[Count];
        for (int k = 0; k < Count; k++)
        {
            int nearest = (int)MathF.Round(stepRadians[k] * (StepClasses / MathF.Tau));
            classes[k] = nearest & (StepClasses - 1);
        }

        // A step is as sure as the worse of its two symbols.
        return Varies(classes, k => k == 0 ? 0 : Math.Min(Scores[k], Scores[k - 1]));
    }

    private void TurnByNearestRotation(double radians)
    {
        var rotation = Phase.Phasor(Format.CarrierRecovery.NearestRotation(radians));
        if (rotation != Complex32.One)
        {
            decided.Turn(rotation);
        }
    }
}
