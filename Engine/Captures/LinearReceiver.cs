using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Synchronisation;

namespace TestBench.Engine.Captures;

/// <summary>Matched filter, carrier and slicer for PSK and QAM. Unless it equalises, echoes count as error.</summary>
internal sealed class LinearReceiver : Receiver
{
    // A matched filter that is off the carrier by this many symbol rates adds about 0.05 % of EVM.
    private const double LargestDetuning = 2e-4;

    // Following the carrier closely flatters even noise by about this much.
    private const double AgileAdvantage = 0.06;

    // Below this score, PSK is noise, and its carrier is not worth tuning to.
    private const double LeastScoreToRetune = 0.1;

    // As a share of the distance between two aliases of the carrier.
    private const double LeastAliasStep = 0.5;

    private const int PassesIfDense = 3;

    private static readonly double[] OtherRollOffs = [0.1, 0.15, 0.2, 0.22, 0.25, 0.3, 0.4, 0.5, 0.6, 0.75, 1];

    // CQPSK has all its Nyquist filtering in the transmitter. The first passes a roll-off of 0.2; simulcast pulses are wider.
    private static readonly string[] FlatFilters = ["lowpass:0.6", "lowpass:1", ReceiveFilter.None];

    private readonly ModulationFormat _format;
    private readonly LinearSlicer _slicer;

    public LinearReceiver(Tuner tuner, AnalyserSettings settings)
        : base(tuner, settings)
    {
        _format = settings.Format;
        _slicer = new LinearSlicer(settings.Format);
        Filters = FiltersToTry();
    }

    protected override IReadOnlyList<ReceiveFilter> Filters { get; }

    public override Demodulation? Demodulate(Complex32[] samples, Demodulation? guide)
    {
        var plain = base.Demodulate(samples, guide);
        return Settings.Equalises && plain is LinearDemodulation linear ? new SymbolEqualiser(this).Equalise(linear) : plain;
    }

    protected override Demodulation? Run(Complex32[] samples, ReceiveFilter filter, Demodulation? guide)
    {
        var first = Run(samples, filter, tuning: (guide as LinearDemodulation)?.Frequency ?? 0);
        var best = first is null ? null : Centred(samples, first);

        // The middle of the spectrum picks among the aliases of the carrier, but uneven data moves it, and those of fine
        // PSK lie close together. A carrier that an earlier part had too has been checked.
        double stepFromGuide = Math.Abs(best?.Frequency - (guide as LinearDemodulation)?.Frequency ?? 1) * SamplesPerSymbol;
        bool isNew = stepFromGuide * _format.Symmetry > LeastAliasStep || _format.Symmetry > 4;
        if (isNew && best is { IsLocked: true } && best.AliasCycles(samples) is not 0 and var cycles)
        {
            var moved = Run(samples, filter, best.Frequency + (cycles / SamplesPerSymbol), isOnCarrier: true);
            return moved?.Score > best.Score - AgileAdvantage ? moved : best;
        }

        return best;
    }

    private LinearDemodulation Centred(Complex32[] samples, LinearDemodulation first)
    {
        var centred = IsWorthRetuning(first) ? Run(samples, first.Filter, tuning: first.Frequency) : null;
        return centred?.Score > first.Score - AgileAdvantage ? centred : first;
    }

    private ReceiveFilter[] FiltersToTry()
    {
        ReceiveFilter Named(string name) => ReceiveFilter.Named(name, SamplesPerSymbol);
        if (Settings.Filter is { } chosen)
        {
            return [Named(chosen)];
        }

        if (_format.IsPiOver4)
        {
            return Array.ConvertAll(FlatFilters, Named);
        }

        var others = OtherRollOffs.Select(rollOff => ReceiveFilter.RootRaisedCosine(rollOff, SamplesPerSymbol));
        return [Named("rrc:0.35"), Named("lowpass:0.75"), Named("box"), .. others, .. FlatFilters.Select(Named)];
    }

    // QAM may not lock at all until the filter is centred.
    private bool IsWorthRetuning(LinearDemodulation result)
    {
        double detuning = Math.Abs(result.Frequency - result.Tuning) * SamplesPerSymbol;
        return detuning > LargestDetuning && (result.Score > LeastScoreToRetune || _format.IsQam);
    }

    /// <param name="tuning">Where to centre the filter, in cycles per sample.</param>
    private LinearDemodulation? Run(Complex32[] samples, ReceiveFilter filter, double tuning, bool isOnCarrier = false)
    {
        var waveform = filter.Pulse.Centred(Tuned(samples, tuning));
        Samples.Scale(waveform, 1 / Math.Sqrt(Samples.MeanPower(waveform)));
        var matched = new Matched(waveform, filter, tuning, isOnCarrier ? 0 : Centroid(waveform));
        float[] squares = Samples.Powers(filter.PassesAll ? EdgeSmoother.Centred(waveform) : waveform);
        return (LinearDemodulation?)WithBestClock(squares, clock => WithBestCarrier(matched, clock));
    }

    private LinearDemodulation WithBestCarrier(Matched matched, SymbolClock clock)
    {
        var symbols = Interpolation.ShortSinc.At(matched.Waveform, clock.Times);
        var carrier = new CarrierSearch(symbols, _format, matched.Centroid);
        var stable = Track(matched, clock, symbols, carrier.Stable(), TrackingSymbols);
        if (stable.Score > ClearScore)
        {
            return stable;
        }

        var agile = Track(matched, clock, symbols, carrier.Agile(), carrier.AgileSymbols);
        return agile.Score < stable.Score + AgileAdvantage ? stable : agile;
    }

    private Span<Complex32> Tuned(Complex32[] samples, double tuning)
    {
        var tuned = Scratch(samples.Length);
        samples.CopyTo(tuned);
        new Oscillator(-tuning).Mix(tuned);
        return tuned;
    }

    // The middle of the spectrum in cycles per symbol, or 0 unless it is clearly elsewhere.
    private double Centroid(Complex32[] waveform)
    {
        // A matched filter pulls the middle halfway back towards its own, and a flat one not at all.
        const double FilterPull = 1.5;

        // Random data moves it by up to this, over the root of the number of symbols.
        const double DataScatter = 1.2;

        int lag = SamplesPerSymbol / 2;
        var part = waveform.AsSpan(0, Math.Min(waveform.Length, 2 * ProbeSymbols * SamplesPerSymbol));
        double centroid = FilterPull * DelayProducts.Sum(part, lag).Phase / Math.Tau * SamplesPerSymbol / lag;
        double symbols = (double)part.Length / SamplesPerSymbol;
        return Math.Abs(centroid) > DataScatter / Math.Sqrt(symbols) ? centroid : 0;
    }

    // Decisions sharpen carrier, gain and timing in turn.
    private LinearDemodulation Track(
        Matched matched, SymbolClock clock, Complex32[] symbols, Complex32[] corrections, int halfWindow)
    {
        double[] times = clock.Times;
        var decided = new DecidedSymbols(corrections, new Complex32[times.Length], new Complex32[times.Length]);
        int[] labels = new int[times.Length];
        TimingErrors Timing() => TimingErrors.Of(matched.Waveform, times, decided.Received, decided.Ideal, corrections);

        _slicer.Decide(symbols, decided, labels);
        int passes = _format.IsDense ? PassesIfDense : 1;
        for (int pass = 0; pass < passes; pass++)
        {
            if (_format.IsQam)
            {
                decided.Refit(halfWindow);
                _slicer.Decide(symbols, decided, labels);
            }

            times = Timing().Corrected(TrackingSymbols);
            symbols = Interpolation.ShortSinc.At(matched.Waveform, times);
            decided.Refit(halfWindow);
            _slicer.Decide(symbols, decided, labels);
        }

        return new LinearDemodulation(this, matched.Waveform, matched.Tuning, decided)
        {
            Filter = matched.Filter,
            Clock = clock,
            Times = times,
            Timing = Timing(),
            Labels = _format.IsPiOver4 ? decided.Dibits(inverted: false) : labels,
            Scores = _slicer.Scores(decided.Received, decided.Ideal),
        };
    }

    /// <summary>The output of a matched filter, at unit power.</summary>
    /// <param name="Tuning">Where the filter was centred, in cycles per sample.</param>
    /// <param name="Centroid">Where the signal seems to lie from there, in cycles per symbol.</param>
    private sealed record Matched(Complex32[] Waveform, ReceiveFilter Filter, double Tuning, double Centroid);
}
