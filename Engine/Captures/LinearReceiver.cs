using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Modulation;
using TestBench.Engine.Synchronisation;

namespace TestBench.Engine.Captures;

/// <summary>Matched filter, carrier recovery and slicer for PSK and QAM. It has no equaliser, so echoes count as error.</summary>
internal sealed class LinearReceiver : Receiver
{
    // A matched filter that is off the carrier by this many symbol rates adds about 0.05 % of EVM.
    private const double LargestDetuning = 2e-4;

    // Following the carrier closely flatters even noise by about this much.
    private const double AgileAdvantage = 0.06;

    // Below this score, PSK is noise, and its carrier is not worth tuning to.
    private const double LeastScoreToRetune = 0.1;

    // The highest frequency of the signal, in symbol rates. CQPSK has a roll-off of 0.2, and others up to 0.5.
    private const double CqpskEdge = 0.6;
    private const double UsualEdge = 0.75;

    private const int PassesIfDense = 3;

    // Below this |received·conj(ideal)|², a window holds no signal to take a gain from.
    private const float LeastProductPower = 1e-6f;

    private static readonly double[] OtherRollOffs = [0.1, 0.15, 0.2, 0.22, 0.25, 0.3, 0.4, 0.5, 0.6, 0.75, 1];
    private static readonly Complex32 EighthTurn = Phase.Phasor(Math.PI / 4);

    private readonly ModulationFormat _format;
    private readonly Constellation _points;

    public LinearReceiver(Tuner tuner, AnalyserSettings settings)
        : base(tuner, settings)
    {
        _format = settings.Format;
        _points = settings.Format.Points!;
        Filters = FiltersToTry();
    }

    protected override IReadOnlyList<ReceiveFilter> Filters { get; }

    protected override Demodulation? Run(Complex32[] samples, ReceiveFilter filter, Demodulation? guide)
    {
        var first = Run(samples, filter, tuning: (guide as LinearDemodulation)?.Frequency ?? 0);
        if (first is null || !IsWorthRetuning(first))
        {
            return first;
        }

        var centred = Run(samples, filter, tuning: first.Frequency);
        return centred?.Score > first.Score - AgileAdvantage ? centred : first;
    }

    // The Gray label of QPSK, from the sign bits, with no branch for random data to mispredict.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Quadrant(Complex32 point)
    {
        int isLeft = BitConverter.SingleToInt32Bits(point.Real) >>> 31;
        int isBelow = BitConverter.SingleToInt32Bits(point.Imaginary) >>> 31;
        return (isBelow << 1) | isLeft;
    }

    // Divides out the complex gain that is left, by least squares within a window.
    private static void Refit(DecidedSymbols decided, int halfWindow)
    {
        const int Cell = CarrierSearch.CellSymbols;
        var (corrections, received, ideal) = decided;
        var products = new Complex32[(ideal.Length + Cell - 1) / Cell];
        float[] energies = new float[products.Length];
        for (int k = 0; k < ideal.Length; k++)
        {
            products[k / Cell] += received[k] * ideal[k].Conjugate();
            energies[k / Cell] += ideal[k].MagnitudeSquared;
        }

        products = MovingAverage.Centred(products, halfWindow / Cell);
        energies = MovingAverage.Centred(energies, halfWindow / Cell);
        var inverseGains = new Complex32[products.Length];
        for (int cell = 0; cell < products.Length; cell++)
        {
            float power = products[cell].MagnitudeSquared;
            bool holdsSignal = power > LeastProductPower;
            inverseGains[cell] = holdsSignal ? products[cell].Conjugate() * (energies[cell] / power) : Complex32.One;
        }

        for (int k = 0; k < ideal.Length; k++)
        {
            corrections[k] *= inverseGains[k / Cell];
        }
    }

    private ReceiveFilter[] FiltersToTry()
    {
        double signalEdge = _format.IsPiOver4 ? CqpskEdge : UsualEdge;
        ReceiveFilter Named(string name) => ReceiveFilter.Named(name, SamplesPerSymbol, signalEdge);
        if (Settings.Filter is { } chosen)
        {
            return [Named(chosen)];
        }

        // CQPSK has all its Nyquist filtering in the transmitter.
        if (_format.IsPiOver4)
        {
            return [Named("none")];
        }

        var others = OtherRollOffs.Select(rollOff => ReceiveFilter.RootRaisedCosine(rollOff, SamplesPerSymbol));
        return [Named("rrc:0.35"), Named("none"), Named("box"), .. others];
    }

    // QAM may not lock at all until the filter is centred.
    private bool IsWorthRetuning(LinearDemodulation result)
    {
        double detuning = Math.Abs(result.Frequency - result.Tuning) * SamplesPerSymbol;
        return detuning > LargestDetuning && (result.Score > LeastScoreToRetune || _format.IsQam);
    }

    /// <param name="tuning">Where to centre the filter, in cycles per sample.</param>
    private LinearDemodulation? Run(Complex32[] samples, ReceiveFilter filter, double tuning)
    {
        var waveform = filter.Pulse.Centred(Tuned(samples, tuning));
        Samples.Scale(waveform, 1 / Math.Sqrt(Samples.MeanPower(waveform)));
        var matched = new Matched(waveform, filter, tuning, Centroid(waveform));
        return (LinearDemodulation?)WithBestClock(Samples.Powers(waveform), clock => WithBestCarrier(matched, clock));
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

        Decide(symbols, decided, labels);
        int passes = _format.IsDense ? PassesIfDense : 1;
        for (int pass = 0; pass < passes; pass++)
        {
            if (_format.IsQam)
            {
                Refit(decided, halfWindow);
                Decide(symbols, decided, labels);
            }

            times = Timing().Corrected(TrackingSymbols);
            symbols = Interpolation.ShortSinc.At(matched.Waveform, times);
            Refit(decided, halfWindow);
            Decide(symbols, decided, labels);
        }

        return new LinearDemodulation(this, matched.Waveform, matched.Tuning, decided)
        {
            Filter = matched.Filter,
            Clock = clock,
            Times = times,
            Timing = Timing(),
            Labels = _format.IsPiOver4 ? decided.Dibits(inverted: false) : labels,
            Scores = Scores(decided.Received, decided.Ideal),
        };
    }

    private void Decide(Complex32[] symbols, DecidedSymbols decided, int[] labels)
    {
        var (corrections, received, ideal) = decided;
        var points = _points.Points;
        bool isPiOver4 = _format.IsPiOver4;
        for (int k = 0; k < labels.Length; k++)
        {
            var point = symbols[k] * corrections[k];
            received[k] = point;
            if (isPiOver4)
            {
                // Even symbols lie on the axes, and odd ones on the diagonals.
                bool isOnAxes = k % 2 == 0;
                labels[k] = Quadrant(isOnAxes ? point * EighthTurn : point);
                ideal[k] = isOnAxes ? points[labels[k]] : points[labels[k]] * EighthTurn;
            }
            else
            {
                labels[k] = points.Length == 4 ? Quadrant(point) : _points.Slice(point);
                ideal[k] = points[labels[k]];
            }
        }
    }

    // Errors are taken along the grid of QAM, and along and across the circle of PSK.
    private float[] Scores(Complex32[] received, Complex32[] ideal)
    {
        float[] scores = new float[ideal.Length];
        float spacingsPerUnit = (float)(1 / _points.MinimumDistance);
        bool onGrid = _format.IsQam;
        for (int k = 0; k < scores.Length; k++)
        {
            var error = (received[k] - ideal[k]) * spacingsPerUnit;
            var onAxes = onGrid ? error : error * ideal[k].Conjugate();
            scores[k] = (Demodulation.ScoreOf(onAxes.Real) + Demodulation.ScoreOf(onAxes.Imaginary)) / 2;
        }

        return scores;
    }

    /// <summary>The output of a matched filter, at unit power.</summary>
    /// <param name="Tuning">Where the filter was centred, in cycles per sample.</param>
    /// <param name="Centroid">Where the signal seems to lie from there, in cycles per symbol.</param>
    private sealed record Matched(Complex32[] Waveform, ReceiveFilter Filter, double Tuning, double Centroid);
}
