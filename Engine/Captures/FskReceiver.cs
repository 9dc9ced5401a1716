using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Captures;

/// <summary>Channel filter, discriminator, matched filter and slicer, for two or four levels at any deviation.</summary>
internal sealed class FskReceiver : Receiver
{
    // Short enough to follow the droop of an AC-coupled discriminator.
    private const int BaselineSymbols = 32;

    private const int TimingPasses = 2;

    // The squelch listens from the first of these to the second and above, in symbol rates.
    private const double SquelchStopEdge = 0.6;
    private const double SquelchPassEdge = 1;
    private const double SquelchStopBandDb = 50;

    // What lies beyond this multiple of the swing is an FM click.
    private const float ClickLevel = 1.5f;

    // As multiples of the channel's half width, the likeliest first. A wide IF keeps the sidebands of a strong signal, and a
    // narrow one keeps a weak signal above the FM threshold.
    private static readonly double[] FreeIfWidths = [1.2, 0.8, 2.4];
    private static readonly double[] C4fmIfWidths = [1.35, 0.85, 0.65];

    private readonly Pam _levels;
    private readonly Fir _noiseFilter;

    public FskReceiver(Tuner tuner, AnalyserSettings settings)
        : base(tuner, settings)
    {
        _levels = settings.Format.Levels!;
        float[] lowPass =
            FirDesign.LowPass(SquelchStopEdge / SamplesPerSymbol, SquelchPassEdge / SamplesPerSymbol, SquelchStopBandDb);
        float[] highPass = Samples.Scaled(lowPass, -1);
        highPass[highPass.Length / 2] += 1;
        _noiseFilter = new Fir(highPass);
        Filters = FiltersToTry();
    }

    protected override IReadOnlyList<ReceiveFilter> Filters { get; }

    private bool FromDiscriminator => Settings.Input == InputKind.Discriminator;

    // Between the lowest level and the highest.
    private int Spacings => _levels.Levels.Length - 1;

    /// <summary>A discriminator is loudest with no signal, above all beyond the signal's band: this is a noise squelch.</summary>
    public override float[] Activity(Complex32[] samples) => FromDiscriminator
        ? EnergyPerSymbol(_noiseFilter.Centred(Samples.RealParts(samples)), SamplesPerSymbol)
        : base.Activity(samples);

    protected override Demodulation? Run(Complex32[] samples, ReceiveFilter filter, Demodulation? guide)
    {
        float[] frequency = FromDiscriminator
            ? Samples.RealParts(samples)
            : FmDiscriminator.Demodulate(Filtered(samples, filter.If));
        double hertzPerUnit = FromDiscriminator ? Settings.FullScaleHz ?? 1 : Tuner.RateHz / Math.Tau;
        TensorPrimitives.Multiply(frequency, (float)hertzPerUnit, frequency);
        float[] waveform = filter.Pulse.Centred(frequency);
        var (centre, swing) = Extremes(waveform);
        if (!float.IsNormal(swing))
        {
            return null;
        }

        // The limit keeps FM clicks out of the clock.
        float[] squares = GC.AllocateUninitializedArray<float>(waveform.Length);
        TensorPrimitives.Subtract(filter.PassesAll ? EdgeSmoother.Centred(waveform) : waveform, centre, squares);
        TensorPrimitives.Multiply(squares, squares, squares);
        TensorPrimitives.MinNumber(squares, ClickLevel * ClickLevel * swing * swing, squares);
        return WithBestClock(squares, clock => Slice(frequency, waveform, clock, filter));
    }

    // Percentiles find the outer levels however unevenly the data uses them.
    private static (float Centre, float Swing) Extremes(float[] values)
    {
        const int MostPicked = 512;
        const int PickedPerOutlier = 25;

        // Steps of the golden ratio cannot lock to the period of a pattern.
        const double GoldenStep = 0.6180339887498949;

        float[] picked = new float[Math.Min(values.Length, MostPicked)];
        for (int i = 0; i < picked.Length; i++)
        {
            picked[i] = values[(int)(i * GoldenStep % 1 * values.Length)];
        }

        Array.Sort(picked);
        int outliers = picked.Length / PickedPerOutlier;
        float low = picked[outliers];
        float high = picked[^(outliers + 1)];
        return ((high + low) / 2, (high - low) / 2);
    }

    private ReceiveFilter[] FiltersToTry()
    {
        // C4FM is defined by its eye after a box. A discriminator's output may have been through any filter already.
        bool isFree = Settings.Format.HasFreeDeviation;
        string[] usual = isFree || FromDiscriminator ? ["box", "lowpass:0.75", "rrc:0.2", "half-box"] : ["box"];
        string[] names = Settings.Filter is { } chosen ? [chosen] : usual;
        var pulses = Array.ConvertAll(names, name => ReceiveFilter.Named(name, SamplesPerSymbol));
        if (FromDiscriminator || Settings.IsUnfiltered)
        {
            return pulses;
        }

        return
        [
            .. from pulse in pulses.Index()
               from width in (isFree ? FreeIfWidths : C4fmIfWidths).Index()
               orderby pulse.Index + width.Index
               select WithIf(pulse.Item, width.Item),
        ];
    }

    private ReceiveFilter WithIf(ReceiveFilter pulse, double width)
    {
        double passHz = width * Tuner.Channel.HalfWidthHz;
        return ReceiveFilter.ChannelFilter(passHz / Tuner.RateHz) is { } channel
            ? pulse with { If = channel, IfEdgeHz = passHz, IsNarrow = width < 1 }
            : pulse;
    }

    private FskDemodulation Slice(float[] frequency, float[] waveform, SymbolClock clock, ReceiveFilter filter)
    {
        double[] times = clock.Times;
        float[] measured = Interpolation.ShortSinc.At(waveform, times);
        float[] received = new float[times.Length];
        float[] ideal = new float[times.Length];
        int[] labels = new int[times.Length];
        var (centre, gain) = Extremes(measured);
        float[] baseline = [.. Enumerable.Repeat(centre, times.Length)];
        void Decide()
        {
            float scale = 1 / gain;
            for (int k = 0; k < labels.Length; k++)
            {
                received[k] = (measured[k] - baseline[k]) * scale;
                labels[k] = _levels.Slice(received[k]);
                ideal[k] = _levels[labels[k]];
            }
        }

        void Refit()
        {
            float mean = TensorPrimitives.Average<float>(ideal);
            float meanReceived = TensorPrimitives.Average<float>(received);
            float covariance = TensorPrimitives.Dot<float>(received, ideal) - (ideal.Length * mean * meanReceived);
            float variance = TensorPrimitives.SumOfSquares<float>(ideal) - (ideal.Length * mean * mean);
            float ratio = covariance / variance;
            centre = TensorPrimitives.Average<float>(measured) - (gain * ratio * mean);
            gain *= ratio;
            Array.Fill(baseline, centre);
        }

        Decide();
        Refit();
        Decide();
        for (int pass = 0; pass < TimingPasses; pass++)
        {
            times = TimingErrors.Of(waveform, times, received, ideal, gain).Corrected(TrackingSymbols);
            measured = Interpolation.ShortSinc.At(waveform, times);
            Refit();
            FollowBaseline(measured, baseline, centre, gain);
            Decide();
        }

        float[] scores = new float[times.Length];
        for (int k = 0; k < scores.Length; k++)
        {
            scores[k] = Demodulation.ScoreOf((received[k] - ideal[k]) * Spacings / 2);
        }

        DisownIdleRuns(labels, scores, k => Math.Abs(baseline[k] - centre) * Spacings / (2 * gain));
        return new FskDemodulation(this, frequency, waveform, measured, ideal, baseline, gain)
        {
            Filter = filter,
            Clock = clock,
            Times = times,
            Timing = TimingErrors.Of(waveform, times, received, ideal, gain),
            Labels = labels,
            Scores = scores,
        };
    }

    // A closed squelch or a bare carrier looks like one flawless symbol, over and over, and would flatter every figure.
    // Two-level FSK does idle on a tone, but then the baseline has not had to move to meet it.
    private void DisownIdleRuns(int[] labels, float[] scores, Func<int, float> shiftInSpacings)
    {
        const int ShortestIdle = 48;
        const int LongestDataRun = 200;
        const float LeastShiftOfIdle = 0.15f;

        int start = 0;
        while (start < labels.Length)
        {
            int change = labels.AsSpan(start).IndexOfAnyExcept(labels[start]);
            int length = change < 0 ? labels.Length - start : change;
            bool isOffLevel = length >= ShortestIdle && shiftInSpacings(start + (length / 2)) > LeastShiftOfIdle;
            bool isTooLong = length > LongestDataRun && Spacings > 1;
            if (isOffLevel || isTooLong)
            {
                scores.AsSpan(start, length).Fill(-1);
            }

            start += length;
        }
    }

    // The levels form a comb, and the phase of its fundamental shows how far it has moved, with no decisions.
    private void FollowBaseline(float[] measured, float[] baseline, float centre, float gain)
    {
        // An unmodulated carrier lies half a spacing from the levels, and must not be taken for one of them.
        const float LargestShift = 0.4f * MathF.Tau;
        float radiansPerUnit = MathF.PI * Spacings / gain;
        float[] angles = new float[measured.Length];
        float[] sines = new float[measured.Length];
        float[] cosines = new float[measured.Length];
        TensorPrimitives.Subtract(measured, centre + gain, angles);
        TensorPrimitives.Multiply(angles, radiansPerUnit, angles);
        TensorPrimitives.SinCos<float>(angles, sines, cosines);
        var comb = new Complex32[angles.Length];
        for (int k = 0; k < comb.Length; k++)
        {
            comb[k] = new Complex32(cosines[k], sines[k]);
        }

        // Symbols opposite the slow mean are idle carrier or noise, and would cancel the good ones beside them.
        const float LeastOpposition = 0.5f;
        const float StandInWeight = 0.1f;
        var slow = MovingAverage.Centred(comb, 4 * BaselineSymbols);
        for (int k = 0; k < comb.Length; k++)
        {
            float along = (comb[k] * slow[k].Conjugate()).Real;
            bool isOpposite = along < 0 && along * along > LeastOpposition * LeastOpposition * slow[k].MagnitudeSquared;
            comb[k] = isOpposite ? StandInWeight * slow[k] : comb[k];
        }

        Phase.Of(MovingAverage.Centred(comb, BaselineSymbols), angles);
        for (int k = 0; k < baseline.Length; k++)
        {
            baseline[k] += MathF.Abs(angles[k]) < LargestShift ? angles[k] / radiansPerUnit : 0;
        }
    }
}
