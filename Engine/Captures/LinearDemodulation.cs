using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <param name="waveform">The matched filter's output.</param>
/// <param name="tuning">Where that filter was centred, in cycles per sample.</param>
/// <param name="corrections">What each symbol's sample was multiplied by to give <paramref name="received"/>.</param>
internal sealed class LinearDemodulation(
    Receiver receiver, Complex32[] waveform, double tuning, Complex32[] corrections, Complex32[] received, Complex32[] ideal)
        : Demodulation
{
    // What the matched filter's finite length and the interpolator leave on a perfect signal.
    private const double EvmFloor = 0.002;

    private double? _frequency;

    public double Tuning => tuning;

    /// <summary>The mean frequency of the carrier, in cycles per sample.</summary>
    public double Frequency => _frequency ??=
        tuning - (Correlation.Dot(corrections.AsSpan(1), corrections).Phase / Math.Tau * (Count - 1) / (Times[^1] - Times[0]));

    private Complex32[] Ideal => ideal;

    private ModulationFormat Format => receiver.Settings.Format;

    /// <summary>The dibits of π/4-DQPSK. The first symbol has nothing before it, so its dibit means nothing.</summary>
    public static int[] Steps(Complex32[] points, bool inverted)
    {
        int[] dibits = new int[points.Length];
        for (int k = 1; k < dibits.Length; k++)
        {
            var step = points[k] * points[k - 1].Conjugate();
            dibits[k] = ((step.Imaginary < 0) != inverted ? 2 : 0) + (step.Real < 0 ? 1 : 0);
        }

        return dibits;
    }

    public override byte[] Bits(Range symbols)
    {
        bool inverted = receiver.Settings.Inverted;
        int[] labels = Format.IsPiOver4
            ? Steps(ideal, inverted)[symbols]
            : Array.ConvertAll(ideal[symbols], point => Format.Points!.Slice(inverted ? point.Conjugate() : point));
        return Coding.Bits.FromWords(labels, Format.Points!.BitsPerSymbol);
    }

    public override void Begin(long origin)
    {
        int k = Steady.Start.Value;
        Turn((Math.Tau * ((tuning * Times[k]) - (Frequency * (origin + Times[k])))) - corrections[k].Phase);
    }

    public override void Continue(int at, Demodulation earlier, int earlierAt)
    {
        int shared = Math.Min(Math.Min(at, earlierAt), Tuner.GuardSymbols / 2);
        Turn(Correlation.Dot(((LinearDemodulation)earlier).Ideal.AsSpan(earlierAt - shared, shared),
            ideal.AsSpan(at - shared, shared)).Phase);
    }

    public override IEnumerable<Figure> Measure(Range symbols)
    {
        var (steadied, radiansPerSymbol) = Steadied(symbols);
        var figures = new VectorFigures(steadied, ideal[symbols]);
        var (first, count) = symbols.GetOffsetAndLength(Count);
        double symbolsPerSample = (count - 1) / (Times[first + count - 1] - Times[first]);

        // Half the error's power lies on each axis.
        var evm = WithBlindness(figures.Evm, Format.Points!.MinimumDistance / Math.Sqrt(2), EvmFloor);
        yield return new Figure("evm", "EVM", "%", evm * 100) { IsRms = true };
        yield return new Figure("frequencyError", "Frequency error", "Hz",
            ((radiansPerSymbol.Widened(EvmFloor / count) * (symbolsPerSample / Math.Tau)) + tuning) * receiver.Tuner.RateHz);
        yield return SymbolRateError(symbols, receiver.SamplesPerSymbol);

        // Wrong decisions pull each symbol towards where it should not be, and hide that share of any offset.
        double hidden = evm.Uncertainty / evm.Value;
        Estimate Blind(Estimate figure, double floor) => figure.Widened(hidden * figure.Value).Widened(floor);
        yield return new Figure("dcOffset", "Carrier leakage (DC offset)", "%", Blind(figures.DcOffset * 100, 0.02));
        yield return new Figure("iqImage", "IQ image", "%", Blind(figures.Image * 100, 0.02));

        // Only a square constellation shows which way the transmitter's axes lie.
        if (Format is { Symmetry: 4, IsPiOver4: false })
        {
            yield return new Figure("iqGainImbalance", "IQ gain imbalance", "dB", Blind(Size(figures.GainImbalanceDb), 0.003));
            yield return new Figure("quadratureError", "Quadrature error", "°",
                Blind(Size(figures.QuadratureErrorDegrees), 0.02));
        }
    }

    public override Eye Eye()
    {
        var (first, count) = Steady.GetOffsetAndLength(Count);
        return new Eye(count, "I", (k, offset) => (corrections[first + k]
            * Interpolation.ShortSinc.At(waveform, Times[first + k] + (offset * receiver.SamplesPerSymbol))).Real);
    }

    public override Complex32[] Scatter() => Steadied(Steady).Symbols;

    // A carrier that is off by 1/M of the symbol rate steps evenly from point to point. And any signal of constant
    // envelope scores well across the circle of PSK, so it must also score along it.
    protected override bool CarriesData()
    {
        float[] turns = FmDiscriminator.Demodulate(ideal);
        int[] steps = new int[Count];
        float scale = (float)(1 / Format.Points!.MinimumDistance), alongCircle = 0;
        for (int k = 0; k < Count; k++)
        {
            steps[k] = (int)((turns[k] * (16 / MathF.Tau)) + 16.5f) & 15;
            alongCircle += ScoreOf((received[k] * ideal[k].Conjugate()).Imaginary * scale);
        }

        return (Format.IsQam || alongCircle / Count > 0.6 * Score)
            && Varies(steps, k => k == 0 ? 0 : Math.Min(Scores[k], Scores[k - 1]));
    }

    // A quarter turn, which the receiver cannot see, swaps I and Q and so changes the sign.
    private static Estimate Size(Estimate signed) => signed with { Value = Math.Abs(signed.Value) };

    private void Turn(double radians)
    {
        double step = Math.Tau / Format.Symmetry;
        var turn = Phase.Phasor(step * Math.Round(radians / step));
        for (int k = 0; k < Count && turn != Complex32.One; k++)
        {
            (corrections[k], received[k], ideal[k]) = (corrections[k] * turn, received[k] * turn, ideal[k] * turn);
        }
    }

    // However closely the decisions had to follow the carrier, errors are measured against a slowly changing one.
    private (Complex32[] Symbols, Estimate RadiansPerSymbol) Steadied(Range symbols)
    {
        var (first, count) = symbols.GetOffsetAndLength(Count);
        float[] followed = Phase.Of(corrections.AsSpan(symbols)), weights = Samples.Powers(ideal.AsSpan(symbols));
        double[] carrier = new double[count], weighted = new double[count];
        TensorPrimitives.Negate(followed, followed);
        TensorPrimitives.ConvertChecked<float, double>(followed, carrier);
        Phase.Unwrap(carrier);
        double mean = (carrier[^1] - carrier[0]) / (count - 1), start = carrier[0];
        for (int k = 0; k < count; k++)
        {
            // The weights scatter, so they multiply only what is left after the mean frequency.
            carrier[k] -= start + (mean * k);
            weighted[k] = (weights[k] * carrier[k]) + (received[first + k] * ideal[first + k].Conjugate()).Imaginary;
        }

        var line = Line.Fit(weighted, weights);
        double[] slow = SlowPhase(weighted, weights, line);
        var steadied = new Complex32[count];
        float[] gains = new float[count];
        for (int k = 0; k < count; k++)
        {
            steadied[k] = received[first + k] * Turned(carrier[k] - slow[k])
                * (1 / MathF.Sqrt(corrections[first + k].MagnitudeSquared));
            gains[k] = (steadied[k] * ideal[first + k].Conjugate()).Real;
        }

        (gains, weights) =
            (MovingAverage.Centred(gains, Receiver.TrackingSymbols), MovingAverage.Centred(weights, Receiver.TrackingSymbols));
        for (int k = 0; k < count; k++)
        {
            steadied[k] *= weights[k] / gains[k];
        }

        return (steadied, line.Slope + mean);
    }

    // With a stable carrier the angle is tiny, and the first terms of the series are exact in single precision.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex32 Turned(double radians) => Math.Abs(radians) < 0.03
        ? new Complex32((float)(1 - (radians * radians / 2)), (float)(radians * (1 - (radians * radians / 6))))
        : Phase.Phasor(radians);

    // A line for the frequency, a parabola for its drift, and a moving average of what is left.
    private static double[] SlowPhase(double[] weighted, float[] weights, Line line)
    {
        double middle = (weights.Length - 1) / 2.0, projection = 0, norm = 0;
        double Parabola(int k) => ((k - middle) * (k - middle)) - (middle * (middle + 1) / 3);
        for (int k = 0; k < weights.Length; k++)
        {
            projection += (weighted[k] - (weights[k] * line.At(k))) * Parabola(k);
            norm += weights[k] * Parabola(k) * Parabola(k);
        }

        double[] slow = new double[weights.Length];
        float[] rest = new float[weights.Length];
        double drift = projection / norm;
        for (int k = 0; k < slow.Length; k++)
        {
            slow[k] = line.At(k) + (drift * Parabola(k));
            rest[k] = (float)(weighted[k] - (weights[k] * slow[k]));
        }

        (rest, weights) =
            (MovingAverage.Centred(rest, Receiver.TrackingSymbols), MovingAverage.Centred(weights, Receiver.TrackingSymbols));
        for (int k = 0; k < slow.Length; k++)
        {
            slow[k] += rest[k] / weights[k];
        }

        return slow;
    }
}
