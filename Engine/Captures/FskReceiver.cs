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

    private readonly Pam _levels;
    private readonly Fir _noiseFilter;

    public FskReceiver(Tuner tuner, AnalyserSettings settings)
        : base(tuner, settings)
    {
        _levels = settings.Format.Levels!;
        float[] highPass = Samples.Scaled(FirDesign.LowPass(0.6 / SamplesPerSymbol, 1.0 / SamplesPerSymbol, 50), -1);
        highPass[highPass.Length / 2] += 1;
        _noiseFilter = new Fir(highPass);

        // C4FM is defined by its eye after a box. A discriminator's output may have been through any filter already.
        string[] pulses = settings.Filter is { } chosen ? [chosen]
            : settings.Format.HasFreeDeviation || FromDiscriminator ? ["box", "none", "rrc:0.2", "half-box"]
            : ["box"];

        // A wide IF keeps the sidebands of a strong signal, and a narrow one keeps a weak signal above the FM threshold.
        double[] widths = FromDiscriminator ? [0] : settings.Format.HasFreeDeviation ? [1.2, 0.8, 2.4] : [1.35, 0.85, 0.65];
        Filters =
        [
            .. from pulse in pulses.Index()
               from width in widths.Index()
               let passHz = width.Item * tuner.Channel.HalfWidthHz
               let filter = ReceiveFilter.Named(pulse.Item, SamplesPerSymbol)
               orderby pulse.Index + width.Index
               select passHz > 0 && ReceiveFilter.ChannelFilter(passHz / tuner.RateHz) is { } channel
                   ? filter with { Name = $"{filter.Name}, IF ±{passHz:0} Hz", If = channel, IsNarrow = width.Item < 1 }
                   : filter,
        ];
    }

    protected override IReadOnlyList<ReceiveFilter> Filters { get; }

    private bool FromDiscriminator => Settings.Input == InputKind.Discriminator;

    /// <summary>A discriminator is loudest with no signal, above all beyond the signal's band: this is a noise squelch.</summary>
    public override float[] Activity(Complex32[] samples) => FromDiscriminator
        ? EnergyPerSymbol(_noiseFilter.Centred(Samples.RealParts(samples)), SamplesPerSymbol)
        : base.Activity(samples);

    protected override Demodulation? Run(Complex32[] samples, ReceiveFilter filter, Demodulation? guide)
    {
        float[] frequency = FromDiscriminator
            ? Samples.RealParts(samples)
            : FmDiscriminator.Demodulate(Filtered(samples, filter.If));
        TensorPrimitives.Multiply(frequency, (float)(FromDiscriminator ? Settings.FullScaleHz ?? 1 : Tuner.RateHz / Math.Tau),
            frequency);
        float[] waveform = filter.Pulse.Centred(frequency);
        var (centre, swing) = Extremes(waveform);
        if (!float.IsNormal(swing))
        {
            return null;
        }

        // The limit keeps FM clicks out of the clock.
        float[] squares = GC.AllocateUninitializedArray<float>(waveform.Length);
        TensorPrimitives.Subtract(waveform, centre, squares);
        TensorPrimitives.Multiply(squares, squares, squares);
        TensorPrimitives.MinNumber(squares, 2.25f * swing * swing, squares);
        return WithBestClock(squares, clock => Slice(frequency, waveform, clock, filter));
    }

    // Percentiles find the outer levels however unevenly the data uses them.
    private static (float Centre, float Swing) Extremes(float[] values)
    {
        // Golden-ratio steps cannot lock to the period of a pattern.
        float[] picked = new float[Math.Min(values.Length, 512)];
        for (int i = 0; i < picked.Length; i++)
        {
            picked[i] = values[(int)(i * 0.6180339887498949 % 1 * values.Length)];
        }

        Array.Sort(picked);
        float low = picked[picked.Length / 25], high = picked[^((picked.Length / 25) + 1)];
        return ((high + low) / 2, (high - low) / 2);
    }

    private FskDemodulation Slice(float[] frequency, float[] waveform, SymbolClock clock, ReceiveFilter filter)
    {
        double[] times = clock.Times;
        float[] measured = Interpolation.ShortSinc.At(waveform, times), received = new float[times.Length],
            ideal = new float[times.Length];
        int[] labels = new int[times.Length];
        var (centre, gain) = Extremes(measured);
        float[] baseline = [.. Enumerable.Repeat(centre, times.Length)];
        void Decide()
        {
            float scale = 1 / gain;
            for (int k = 0; k < labels.Length; k++)
            {
                received[k] = (measured[k] - baseline[k]) * scale;
                ideal[k] = _levels[labels[k] = _levels.Slice(received[k])];
            }
        }

        void Refit()
        {
            float mean = TensorPrimitives.Average<float>(ideal), meanReceived = TensorPrimitives.Average<float>(received);
            float ratio = (TensorPrimitives.Dot<float>(received, ideal) - (ideal.Length * mean * meanReceived))
                / (TensorPrimitives.SumOfSquares<float>(ideal) - (ideal.Length * mean * mean));
            centre = TensorPrimitives.Average<float>(measured) - (gain * ratio * mean);
            gain *= ratio;
            Array.Fill(baseline, centre);
        }

        Decide();
        Refit();
        Decide();
        for (int pass = 0; pass < 2; pass++)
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
            scores[k] = Demodulation.ScoreOf((received[k] - ideal[k]) * (_levels.Levels.Length - 1) / 2);
        }

        DisownIdleRuns(labels, scores, k => Math.Abs(baseline[k] - centre) * (_levels.Levels.Length - 1) / (2 * gain));
        return new FskDemodulation(this, frequency, waveform, measured, ideal, gain)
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
        const int ShortestIdle = 48, LongestDataRun = 200;
        for (int start = 0, length; start < labels.Length; start += length)
        {
            for (length = 1; start + length < labels.Length && labels[start + length] == labels[start];)
            {
                length++;
            }

            if (length >= ShortestIdle
                && (shiftInSpacings(start + (length / 2)) > 0.15f || (length > LongestDataRun && _levels.Levels.Length > 2)))
            {
                scores.AsSpan(start, length).Fill(-1);
            }
        }
    }

    // The levels form a comb, and the phase of its fundamental shows how far it has moved, with no decisions.
    private void FollowBaseline(float[] measured, float[] baseline, float centre, float gain)
    {
        // An unmodulated carrier lies half a spacing from the levels, and must not be taken for one of them.
        const float LargestShift = 0.4f * MathF.Tau;
        float radiansPerUnit = MathF.PI * (_levels.Levels.Length - 1) / gain;
        float[] angles = new float[measured.Length], sines = new float[measured.Length], cosines = new float[measured.Length];
        TensorPrimitives.Subtract(measured, centre + gain, angles);
        TensorPrimitives.Multiply(angles, radiansPerUnit, angles);
        TensorPrimitives.SinCos<float>(angles, sines, cosines);
        var comb = new Complex32[angles.Length];
        for (int k = 0; k < comb.Length; k++)
        {
            comb[k] = new Complex32(cosines[k], sines[k]);
        }

        // Symbols opposite the slow mean are idle carrier or noise, and would cancel the good ones beside them.
        var slow = MovingAverage.Centred(comb, 4 * BaselineSymbols);
        for (int k = 0; k < comb.Length; k++)
        {
            float along = (comb[k] * slow[k].Conjugate()).Real;
            comb[k] = along < 0 && along * along > 0.25f * slow[k].MagnitudeSquared ? 0.1f * slow[k] : comb[k];
        }

        Phase.Of(MovingAverage.Centred(comb, BaselineSymbols), angles);
        for (int k = 0; k < baseline.Length; k++)
        {
            baseline[k] += MathF.Abs(angles[k]) < LargestShift ? angles[k] / radiansPerUnit : 0;
        }
    }
}
