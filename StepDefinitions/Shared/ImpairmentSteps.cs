using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;

namespace TestBench.StepDefinitions.Shared;

/// <summary>What real channels and front ends do besides adding Gaussian noise: offsets, echoes, compression and hits.</summary>
[Binding]
internal sealed class ImpairmentSteps(Bench bench)
{
    /// <summary>IQ samples get the offset on both rails.</summary>
    [Given($"the channel adds a DC offset of {Number}")]
    public void Offset(double level) => bench.Impair((stimulus, _) => AddToRails(stimulus, _ => level)
        .WithNoiseFloor(stimulus.NoiseFloorOf(stimulus.Signal))
        .Noting(Circumstance.DcOffset, level));

    [Given($"the DC offset steps by {Number} at sample {Number}")]
    public void OffsetStep(double level, int sample) => bench.Impair((stimulus, _) =>
    {
        RequireSample(stimulus, sample);
        return AddToRails(stimulus, n => n >= sample ? level : 0);
    });

    [Given($"the DC offset grows by {Number} every {Number} samples")]
    public void OffsetRamp(double level, int count)
    {
        Guard.Positive(count, "number of samples");
        bench.Impair((stimulus, _) => AddToRails(stimulus, n => level * n / count));
    }

    [Given($"the channel adds uniform noise within ±{Number} per rail")]
    public void UniformNoise(double bound) =>
        bench.Impair((stimulus, trial) => AddToRails(stimulus, _ => trial.Random.NextDouble(-bound, bound)));

    [Given($"the channel gives I a gain of {Number} and an offset of {Number}, "
        + $"and Q a gain of {Number} and an offset of {Number}")]
    public void Rails(double gainI, double offsetI, double gainQ, double offsetQ)
    {
        var errors = new RailErrors(gainI, offsetI, gainQ, offsetQ);
        bench.Impair((stimulus, _) => stimulus.WithSamples(errors.Apply(stimulus.Iq)).With(new AppliedRailErrors(errors)));
    }

    /// <summary>Later noise refers to the power that arrives.</summary>
    [Given("the channel has these paths:")]
    public void Paths(Table table)
    {
        Guard.That(table.RowCount > 0, "the table of paths has no rows");
        bench.WarnOfOtherColumns(table, "delay (samples)", "gain", "phase (rad)");
        var channel = new Multipath([.. table.Rows.Select(RayOf)]);
        bench.Impair((stimulus, _) => stimulus.WithSamples(channel.Apply(stimulus.Iq)) with { Power = null });
    }

    [Given($"the carrier is off by {Number} cycles per symbol")]
    public void CarrierOffset(double frequency) => bench.Impair((stimulus, _) =>
    {
        double cyclesPerSample = frequency * stimulus.RequireBitsPerSample() / stimulus.BitsPerSymbol;
        var shifted = Oscillator.Shift(stimulus.Iq, cyclesPerSample);
        return stimulus.WithSamples(shifted).Noting(Circumstance.CarrierOffsetPerSymbol, frequency);
    });

    /// <summary>y[n] = y[n − 1] + α·(x[n] − y[n − 1]).</summary>
    [Given($"the channel is a one-pole low-pass with α = {Number}")]
    public void LowPass(double alpha)
    {
        Guard.That(alpha is > 0 and <= 1, "α lies above 0 and at most at 1");
        bench.Impair((stimulus, _) => stimulus.WithSamples(OnePoleFilter.Smooth(stimulus.Real, alpha)));
    }

    /// <summary>The amplifier's mean gain is divided out again.</summary>
    [Given($"the signal passes a Rapp amplifier of smoothness {Number} that saturates at {Number} times its rms level")]
    [When($"the signal passes a Rapp amplifier of smoothness {Number} that saturates at {Number} times its rms level")]
    public void Compress(double smoothness, double ratio)
    {
        Guard.Positive(smoothness, "smoothness");
        Guard.Positive(ratio, "saturation level");
        bench.Impair((stimulus, _) =>
        {
            double saturation = ratio * Math.Sqrt(Samples.MeanPower(stimulus.Iq));
            return saturation > 0
                ? stimulus.WithSamples(new RappAmplifier(smoothness, saturation).Distort(stimulus.Iq))
                : stimulus;
        });
    }

    /// <summary>The first hit comes after half an interval.</summary>
    [Given($"one sample in every {Number} is moved by {Number} in a random direction")]
    public void Hits(int interval, double distance)
    {
        Guard.Positive(interval, "interval");
        bench.Impair((stimulus, trial) =>
        {
            RequireSample(stimulus, interval / 2);
            Complex32[] samples = [.. stimulus.Iq];
            for (int n = interval / 2; n < samples.Length; n += interval)
            {
                samples[n] += Phase.Phasor(trial.Random.NextDouble(0, Math.Tau)) * (float)distance;
            }

            return stimulus.WithSamples(samples);
        });
    }

    [Given($"the signal is cut off after {Number} samples")]
    public void Cut(int count) => bench.Impair((stimulus, _) =>
    {
        Guard.That(count <= stimulus.Signal.Length, $"the signal has only {stimulus.Signal.Length} samples");
        return stimulus.Signal is RealStream
            ? stimulus.WithSamples(stimulus.Real[..count])
            : stimulus.WithSamples(stimulus.Iq[..count]);
    });

    private static Ray RayOf(TableRow row) =>
        new(row.Number("delay (samples)"), Phase.Phasor(row.Number("phase (rad)")) * (float)row.Number("gain"));

    private static void RequireSample(Stimulus stimulus, int sample) =>
        Guard.That(sample < stimulus.Signal.Length, $"the signal ends before sample {sample}, so this would never happen");

    /// <param name="valueAt">Asked once for each rail of each sample, with the sample's number.</param>
    private static Stimulus AddToRails(Stimulus stimulus, Func<int, double> valueAt)
    {
        if (stimulus.Signal is RealStream)
        {
            float[] real = Samples.Copy<float>(stimulus.Real);
            for (int n = 0; n < real.Length; n++)
            {
                real[n] += (float)valueAt(n);
            }

            return stimulus.WithSamples(real);
        }

        var iq = Samples.Copy<Complex32>(stimulus.Iq);
        for (int n = 0; n < iq.Length; n++)
        {
            float value = (float)valueAt(n);
            iq[n] += new Complex32(value, value);
        }

        return stimulus.WithSamples(iq);
    }
}
