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

    // Enough to tell apart the steps of QAM.
    private const int StepClasses = 16;

    // An equaliser's taps take up some of the carrier's phase, and the more so the worse the decisions that it started from.
    private const double TiltPerUnequalisedError = 0.2;

    private const int ProbeSymbols = 256;

    private double? _frequency;

    /// <summary>The matched filter's output, at unit power.</summary>
    public Complex32[] Waveform => waveform;

    public DecidedSymbols Decided => decided;

    /// <summary>Null unless the decisions were taken after an equaliser.</summary>
    public Equalisation? Equalisation { get; init; }

    public override IEnumerable<string> Filters => Equalisation is null ? [Filter.Name] : [Filter.Name, SymbolEqualiser.Name];

    /// <summary>Where the matched filter was centred, in cycles per sample.</summary>
    public double Tuning => tuning;

    /// <summary>The mean frequency of the carrier, in cycles per sample. The corrections turn against it.</summary>
    public double Frequency => _frequency ??= tuning - (CorrectionCyclesPerSymbol * SymbolsPerSample(..));

    public DecidedSymbols Unequalised => Equalisation?.Before ?? decided;

    // In symbol rates. Audio has no nominal carrier unless the user gives one.
    private double? CarrierError
    {
        get
        {
            var settings = receiver.Settings;
            double carrierHz = receiver.Tuner.Channel.CentreHz + (Frequency * receiver.Tuner.RateHz);
            double? nominalHz = settings.Input == InputKind.Iq ? settings.OffsetHz ?? 0 : settings.OffsetHz;
            return (carrierHz - nominalHz) / settings.SymbolRateHz;
        }
    }

    // The step to each symbol from the one before.
    private int[] Steps => field ??= FindSteps();

    private ModulationFormat Format => receiver.Settings.Format;

    private double CorrectionCyclesPerSymbol => DelayProducts.Sum(decided.Corrections, lag: 1).Phase / Math.Tau;

    public override Halfway[] Between(int[] symbols)
    {
        // Half a symbol on, the carrier has turned by half a step more.
        var halfStep = Phase.Phasor(Math.PI * CorrectionCyclesPerSymbol);
        Complex32 At(double time) => Interpolation.ShortSinc.At(waveform, time);
        Complex32 After(int k) => Equalisation?.Midpoints[k]
            ?? (BlurAt(k) is > 0 and var blur ? (At(Midpoint(k) - blur) + At(Midpoint(k) + blur)) / 2 : At(Midpoint(k)));

        // Each is decided on the same points as the symbol before it.
        var slicer = new LinearSlicer(Format);
        var received = Array.ConvertAll(symbols, k => After(k) * decided.Corrections[k] * halfStep);
        float[] scores = slicer.Scores(received, [.. received.Select((point, i) => slicer.Nearest(point, symbols[i]))]);
        return [.. symbols.Select((k, i) => new Halfway(received[i], scores[i], decided.Ideal[k], decided.Ideal[k + 1]))];
    }

    public override string? SignOfOtherModulation(ReadOnlySpan<Complex32> samples)
    {
        if (Format.IsQam && KeepsToFewLevels() && !Data.IsPattern)
        {
            return $"its data keeps to half of the levels of {Format.Name} or less";
        }

        // Strong echoes bend the pulse, and changing ones may make it look like that of another modulation for a while.
        string? sign = null;
        foreach (var probe in Equalisation is { HasStrongEchoes: true } ? [] : Probes())
        {
            sign = PhasePath.Of(this, samples, probe).SignOfOtherModulation(Format, CarrierError);
            if (sign is null)
            {
                break;
            }
        }

        return sign;
    }

    /// <summary>How far the true carrier lies from the alias that was taken, in cycles per symbol.</summary>
    public double AliasCycles(ReadOnlySpan<Complex32> samples)
    {
        // Halfway to an alias of BPSK and QPSK lie the turns of MSK, π/4-DQPSK and strong echoes.
        double leastShare = Format.Symmetry > 4 ? 0.5 : 0.75;
        double? agreed = null;
        foreach (var probe in Probes())
        {
            double aliases = PhasePath.Of(this, samples, probe).Turn().Value * Format.Symmetry;
            if (!(Math.Abs(aliases) > leastShare) || Math.Round(aliases) != (agreed ??= Math.Round(aliases)))
            {
                return 0;
            }
        }

        return agreed / Format.Symmetry ?? 0;
    }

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
        double hiddenShare = evm.Uncertainty / evm.Value;
        Figure[] errors = [new Figure(Figure.Evm, "EVM", "%", evm * 100) { IsRms = true }];
        double tiltRadians = EvmFloor;
        if (Equalisation is { Before: var before })
        {
            // Both are against the equaliser's decisions, so the first holds even where the eye is shut.
            var unequalised = new VectorFigures(SteadiedSymbols.Of(before, symbols).Symbols, before.Ideal[symbols]).Evm;
            tiltRadians += TiltPerUnequalisedError * unequalised.Value;
            errors =
            [
                errors[0] with { Label = "EVM before the equaliser", Estimate = unequalised.Widened(evm.Uncertainty) * 100 },
                errors[0] with { Name = Figure.EvmEqualised, Label = "EVM after the equaliser" },
            ];
        }

        return
        [
            .. errors,
            new Figure(Figure.FrequencyError, "Frequency error", "Hz", CarrierHz(steadied, symbols, tiltRadians)),
            SymbolRateError(symbols, receiver.SamplesPerSymbol),
            .. ModulatorFaults(vectors, hiddenShare),
        ];
    }

    public override Eye Eye()
    {
        var (first, count) = Steady.GetOffsetAndLength(Count);
        float InPhaseAt(int symbol, double offsetSymbols)
        {
            double time = Times[first + symbol] + (offsetSymbols * receiver.SamplesPerSymbol);
            return (Unequalised.Corrections[first + symbol] * Interpolation.ShortSinc.At(waveform, time)).Real;
        }

        return new Eye(count, "I", InPhaseAt);
    }

    public override Complex32[] Scatter() => SteadiedSymbols.Of(decided, Steady).Symbols;

    /// <summary>The same as <see cref="Scatter"/>, but before any equaliser.</summary>
    public Complex32[] UnequalisedScatter() => SteadiedSymbols.Of(Unequalised, Steady).Symbols;

    // Steps show the data of PSK whichever alias of the carrier was taken.
    protected override SymbolSequence DataOf(Range symbols) =>
        Format.IsQam ? SequenceOf(Labels, symbols) : SequenceOf(Steps, symbols, areSteps: true);

    protected override bool CarriesData() => (Format.IsQam || ScoresAlongCircle()) && StepsVary();

    // A quarter turn, which the receiver cannot see, swaps I and Q and so changes the sign.
    private static Estimate Unsigned(Estimate signed) => signed with { Value = Math.Abs(signed.Value) };

    // Steps are counted in points round the circle. The labels of π/4-DQPSK are its steps already.
    private int[] FindSteps()
    {
        if (Format.IsPiOver4)
        {
            return Labels;
        }

        int[] steps = new int[Count];
        if (Format.IsQam)
        {
            float[] stepRadians = FmDiscriminator.Demodulate(decided.Ideal);
            for (int k = 0; k < steps.Length; k++)
            {
                steps[k] = (int)MathF.Round(stepRadians[k] * (StepClasses / MathF.Tau)) & (StepClasses - 1);
            }

            return steps;
        }

        int order = Format.Order;
        var points = Format.Points!.Points.ToArray();
        int[] places = Array.ConvertAll(points, point => (int)Math.Round((point / points[0]).Phase / Math.Tau * order));
        int[] labels = Labels;
        for (int k = 1; k < steps.Length; k++)
        {
            steps[k] = (places[labels[k]] - places[labels[k - 1]]) & (order - 1);
        }

        return steps;
    }

    // The middle and both ends. A pattern does not show the pulse.
    private IEnumerable<Range> Probes()
    {
        var (first, count) = Steady.GetOffsetAndLength(Count);
        int length = Math.Min(count, ProbeSymbols);
        Range[] probes = [Middle(length), first..(first + length), (first + count - length)..(first + count)];
        return probes.Distinct().Where(probe => !DataOf(probe).IsPattern);
    }

    // A few hundred symbols do not visit every point of a dense QAM, but they do visit every level of an axis.
    private bool KeepsToFewLevels()
    {
        int levels = (int)Math.Sqrt(Format.Order);
        int LevelOf(Complex32 point) => (int)Math.Floor(point.Real / Format.Points!.MinimumDistance) + (levels / 2);
        var probe = Middle(4 * ProbeSymbols);
        int[] inPhase = new int[probe.End.Value];
        for (int k = probe.Start.Value; k < inPhase.Length; k++)
        {
            inPhase[k] = LevelOf(decided.Ideal[k]);
        }

        return SequenceOf(inPhase, probe).KeepsToPartOf(levels) && !DataOf(probe).IsPattern;
    }

    private double SymbolsPerSample(Range symbols)
    {
        var times = Times.AsSpan(symbols);
        return (times.Length - 1) / (times[^1] - times[0]);
    }

    /// <summary>From the tuner's centre.</summary>
    /// <param name="tiltRadians">How far the analyser itself may tilt the phase over the whole length.</param>
    private Estimate CarrierHz(SteadiedSymbols steadied, Range symbols, double tiltRadians)
    {
        var radiansPerSymbol = steadied.RadiansPerSymbol.Widened(tiltRadians / steadied.Symbols.Length);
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
        int stride = 1 + (Count / Receiver.ProbeSymbols);
        float along = 0;
        float whole = 0;
        for (int k = 0; k < Count; k += stride)
        {
            along += ScoreOf(decided.AgainstIdeal(k).Imaginary * spacingsPerUnit);
            whole += Scores[k];
        }

        return along > LeastScoreAlongCircle * whole;
    }

    // A bare carrier that is off by 1/M of the symbol rate visits every point, but always by the same step.
    // A step is as sure as the worse of its two symbols.
    private bool StepsVary() => Varies(Steps, k => k == 0 ? 0 : Math.Min(Scores[k], Scores[k - 1]));

    private void TurnByNearestRotation(double radians)
    {
        var rotation = Phase.Phasor(Format.CarrierRecovery.NearestRotation(radians));
        if (rotation != Complex32.One)
        {
            decided.Turn(rotation);
            Equalisation?.Before.Turn(rotation);
        }
    }
}
