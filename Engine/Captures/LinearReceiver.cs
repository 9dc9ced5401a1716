using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Captures;

/// <summary>Matched filter, carrier recovery and slicer for PSK and QAM. It has no equaliser, so echoes count as error.</summary>
internal sealed class LinearReceiver : Receiver
{
    // A matched filter that is off the carrier by this many symbol rates adds about 0.05 % of EVM.
    private const double LargestDetuning = 2e-4;

    // Following the carrier closely flatters even noise by about this much.
    private const double AgileAdvantage = 0.06;

    private static readonly Complex32 EighthTurn = Phase.Phasor(Math.PI / 4);

    private readonly ModulationFormat _format;
    private readonly Constellation _points;

    public LinearReceiver(Tuner tuner, AnalyserSettings settings)
        : base(tuner, settings)
    {
        (_format, _points) = (settings.Format, settings.Format.Points!);

        // CQPSK has all its Nyquist filtering in the transmitter, with a roll-off of 0.2.
        string[] names = settings.Filter is { } chosen ? [chosen]
            : _format.IsPiOver4 ? ["none"]
            : ["rrc:0.35", "none", "box",
                .. "0.1 0.15 0.2 0.22 0.25 0.3 0.4 0.5 0.6 0.75 1".Split(' ').Select(rollOff => $"rrc:{rollOff}")];
        Filters = [.. names.Select(name => ReceiveFilter.Named(name, SamplesPerSymbol, _format.IsPiOver4 ? 0.6 : 0.75))];
    }

    protected override IReadOnlyList<ReceiveFilter> Filters { get; }

    protected override Demodulation? Run(Complex32[] samples, ReceiveFilter filter, Demodulation? guide)
    {
        var first = Run(samples, filter, (guide as LinearDemodulation)?.Frequency ?? 0);

        // A dense constellation may not lock at all until the filter is centred.
        return first is not null && Math.Abs(first.Frequency - first.Tuning) * SamplesPerSymbol > LargestDetuning
            && (first.Score > 0.1 || _format.IsQam)
            && Run(samples, filter, first.Frequency) is { } centred && centred.Score > first.Score - AgileAdvantage
                ? centred
                : first;
    }

    /// <param name="tuning">Where to centre the filter, in cycles per sample.</param>
    private LinearDemodulation? Run(Complex32[] samples, ReceiveFilter filter, double tuning)
    {
        var waveform = filter.Pulse.Centred(Tuned(samples, tuning));
        Samples.Scale(waveform, 1 / Math.Sqrt(Samples.MeanPower(waveform)));
        double expected = Centroid(waveform);
        return (LinearDemodulation?)WithBestClock(Samples.Powers(waveform), clock =>
        {
            var symbols = Interpolation.ShortSinc.At(waveform, clock.Times);
            var carrier = new CarrierSearch(symbols, _format, expected);
            var stable = Track(waveform, clock, symbols, carrier.Stable(), TrackingSymbols, filter, tuning);
            return !(stable.Score > ClearScore)
                && Track(waveform, clock, symbols, carrier.Agile(), carrier.AgileSymbols, filter, tuning) is var agile
                && !(agile.Score < stable.Score + AgileAdvantage)
                    ? agile
                    : stable;
        });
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
        int lag = SamplesPerSymbol / 2;
        var part = waveform.AsSpan(0, Math.Min(waveform.Length, 2 * ProbeSymbols * SamplesPerSymbol));
        double centroid = FilterPull * Correlation.Dot(part[lag..], part).Phase / Math.Tau * SamplesPerSymbol / lag;
        return Math.Abs(centroid) > 1.2 / Math.Sqrt((double)part.Length / SamplesPerSymbol) ? centroid : 0;
    }

    // Decisions sharpen carrier, gain and timing in turn.
    private LinearDemodulation Track(
        Complex32[] waveform, SymbolClock clock, Complex32[] symbols, Complex32[] corrections, int halfWindow,
            ReceiveFilter filter, double tuning)
    {
        double[] times = clock.Times;
        Complex32[] received = new Complex32[times.Length], ideal = new Complex32[times.Length];
        int[] labels = new int[times.Length];
        Decide(symbols, corrections, received, labels, ideal);
        for (int pass = 0; pass < (_format.IsQam || _format.Order > 8 ? 3 : 1); pass++)
        {
            if (_format.IsQam)
            {
                Refit(corrections, received, ideal, halfWindow);
                Decide(symbols, corrections, received, labels, ideal);
            }

            times = TimingErrors.Of(waveform, times, received, ideal, corrections).Corrected(TrackingSymbols);
            symbols = Interpolation.ShortSinc.At(waveform, times);
            Refit(corrections, received, ideal, halfWindow);
            Decide(symbols, corrections, received, labels, ideal);
        }

        return new LinearDemodulation(this, waveform, tuning, corrections, received, ideal)
        {
            Filter = filter,
            Clock = clock,
            Times = times,
            Timing = TimingErrors.Of(waveform, times, received, ideal, corrections),
            Labels = _format.IsPiOver4 ? LinearDemodulation.Steps(ideal, inverted: false) : labels,
            Scores = Scores(received, ideal),
        };
    }

    private void Decide(Complex32[] symbols, Complex32[] corrections, Complex32[] received, int[] labels, Complex32[] ideal)
    {
        var points = _points.Points;
        bool piOver4 = _format.IsPiOver4;
        for (int k = 0; k < labels.Length; k++)
        {
            var point = received[k] = symbols[k] * corrections[k];
            if (piOver4)
            {
                labels[k] = Quadrant(k % 2 == 0 ? point * EighthTurn : point);
                ideal[k] = k % 2 == 0 ? points[labels[k]] : points[labels[k]] * EighthTurn;
            }
            else
            {
                ideal[k] = points[labels[k] = points.Length == 4 ? Quadrant(point) : _points.Slice(point)];
            }
        }

        // The Gray label of QPSK, with no branch for random data to mispredict.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int Quadrant(Complex32 point) =>
            (BitConverter.SingleToInt32Bits(point.Real) >>> 31) | ((BitConverter.SingleToInt32Bits(point.Imaginary) >>> 31) << 1);
    }

    // Divides out the complex gain that is left, by least squares within a window.
    private static void Refit(Complex32[] corrections, Complex32[] received, Complex32[] ideal, int halfWindow)
    {
        const int Cell = CarrierSearch.CellSymbols;
        var products = new Complex32[(ideal.Length + Cell - 1) / Cell];
        float[] energies = new float[products.Length];
        for (int k = 0; k < ideal.Length; k++)
        {
            products[k / Cell] += received[k] * ideal[k].Conjugate();
            energies[k / Cell] += ideal[k].MagnitudeSquared;
        }

        (products, energies) =
            (MovingAverage.Centred(products, halfWindow / Cell), MovingAverage.Centred(energies, halfWindow / Cell));
        for (int cell = 0; cell < products.Length; cell++)
        {
            float size = products[cell].MagnitudeSquared;
            products[cell] = size > 1e-6f ? products[cell].Conjugate() * (energies[cell] / size) : Complex32.One;
        }

        for (int k = 0; k < ideal.Length; k++)
        {
            corrections[k] *= products[k / Cell];
        }
    }

    // Errors are taken along the grid of QAM, and along and across the circle of PSK.
    private float[] Scores(Complex32[] received, Complex32[] ideal)
    {
        float[] scores = new float[ideal.Length];
        float scale = (float)(1 / _points.MinimumDistance);
        bool onGrid = _format.IsQam;
        for (int k = 0; k < scores.Length; k++)
        {
            var error = (received[k] - ideal[k]) * scale;
            error = onGrid ? error : error * ideal[k].Conjugate();
            scores[k] = (Demodulation.ScoreOf(error.Real) + Demodulation.ScoreOf(error.Imaginary)) / 2;
        }

        return scores;
    }
}
