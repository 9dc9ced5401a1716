using System.Runtime.InteropServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.SignalFiles;

namespace TestBench.Engine.Captures;

/// <summary>A part of a capture that is short enough to be tried in many ways. Real samples have Q = 0.</summary>
internal sealed record Excerpt(Complex32[] Values, double RateHz, InputKind Input)
{
    private const int WindowSamples = 1 << 18;
    private const int MostSamples = 1 << 21;
    private const int CellSamples = 16;

    // Quiet runs up to this share of a burst's length are its own troughs.
    private const double LongestTroughShare = 0.1;

    public double Seconds => Values.Length / RateHz;

    public CapturedSignal Capture
    {
        get
        {
            bool isComplex = Input == InputKind.Iq;
            float[] values = isComplex ? Samples.Interleaved(Values).ToArray() : Samples.RealParts(Values);
            return new CapturedSignal("the excerpt", "", isComplex, [values]) { SampleRateHz = RateHz };
        }
    }

    public static Excerpt During(Interval time, CapturedSignal capture, InputKind input)
    {
        double rateHz = capture.SampleRateHz!.Value;
        long toSkip = (long)(time.StartSeconds * rateHz);
        int count = (int)Math.Min(time.Seconds * rateHz, MostSamples);
        var values = new List<Complex32>();
        foreach (var block in capture.ComplexBlocks().TakeWhile(_ => values.Count < count))
        {
            var rest = block.Span[(int)Math.Min(toSkip, block.Length)..];
            toSkip -= block.Length - rest.Length;
            values.AddRange(rest[..Math.Min(rest.Length, count - values.Count)]);
        }

        return new Excerpt([.. values], rateHz, input);
    }

    /// <summary>The part that is likeliest to hold a signal, found without knowing its rate.</summary>
    public static Excerpt Busiest(CapturedSignal capture, InputKind input)
    {
        Complex32[] best = [];
        double bestMerit = double.NegativeInfinity;
        var window = new List<Complex32>();
        void Consider()
        {
            double merit = Merit(CollectionsMarshal.AsSpan(window), input);
            if (merit > bestMerit)
            {
                best = [.. window];
                bestMerit = merit;
            }
        }

        foreach (var block in capture.ComplexBlocks())
        {
            if (window.Count >= WindowSamples)
            {
                Consider();
                window.RemoveRange(0, WindowSamples / 2);
            }

            window.AddRange(block.Span);
        }

        Consider();
        return new Excerpt(best, capture.SampleRateHz!.Value, input).Trimmed();
    }

    /// <summary>At most this many symbols from the middle.</summary>
    public Excerpt Shortened(int symbols, double symbolRateHz)
    {
        int spare = (int)Math.Max(0, Values.Length - (symbols * RateHz / symbolRateHz)) / 2;
        return this with { Values = Values[spare..^spare] };
    }

    public Complex32[] WithoutMean()
    {
        var mean = Mean(Values);
        return Array.ConvertAll(Values, value => value - mean);
    }

    private static Complex32 Mean(ReadOnlySpan<Complex32> values)
    {
        System.Numerics.Complex sum = 0;
        foreach (var value in values)
        {
            sum += value.ToComplex();
        }

        return (Complex32)(sum / Math.Max(1, values.Length));
    }

    // A signal adds power, except after a discriminator, where it makes the samples smooth.
    private static double Merit(ReadOnlySpan<Complex32> values, InputKind input)
    {
        if (values.Length < 2)
        {
            return 0;
        }

        double constant = Mean(values).MagnitudeSquared;
        double variance = Samples.MeanPower(values) - constant;
        double covariance = (Correlation.Dot(values[1..], values[..^1]).Real / values.Length) - constant;
        return input == InputKind.Discriminator && variance > 0 ? covariance / variance : variance;
    }

    // The longest burst alone, if there are pauses.
    private Excerpt Trimmed()
    {
        bool fromDiscriminator = Input == InputKind.Discriminator;
        var values = WithoutMean();
        float[] powers = new float[Math.Max(0, values.Length - 2) / CellSamples];
        for (int n = 0; n < powers.Length * CellSamples; n++)
        {
            var activity = fromDiscriminator ? values[n + 2] - (2 * values[n + 1]) + values[n] : values[n];
            powers[n / CellSamples] += activity.MagnitudeSquared;
        }

        var runs = powers.Length > 0 ? Runs.OfPower(powers) : [];
        if (runs.Count < 2)
        {
            return this;
        }

        // Runs are high and low by turns. A closed squelch is quieter still than a signal.
        bool startsHigh = powers[runs[0]].Average() > powers[runs[1]].Average();
        bool isSquelched = powers[runs[startsHigh ? 1 : 0]].Order().ElementAt(LengthOf(runs[startsHigh ? 1 : 0]) / 2) == 0;
        bool startsBusy = startsHigh != (fromDiscriminator && !isSquelched);
        List<Range> bursts = [];
        foreach (var run in runs.Where((_, index) => index % 2 == 0 == startsBusy))
        {
            bool continues = bursts.Count > 0
                && run.Start.Value - bursts[^1].End.Value < LongestTroughShare * (LengthOf(bursts[^1]) + LengthOf(run));
            bursts.Add(continues ? bursts[^1].Start..run.End : run);
        }

        var longest = bursts.MaxBy(LengthOf);
        return this with { Values = Values[(longest.Start.Value * CellSamples)..(longest.End.Value * CellSamples)] };
    }

    private static int LengthOf(Range run) => run.End.Value - run.Start.Value;
}
