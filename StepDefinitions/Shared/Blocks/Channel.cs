using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>What a channel does to a stimulus of real or IQ samples, for shared steps and suites' own alike.</summary>
internal static class Channel
{
    private const double MostClockErrorPpm = 1e5;

    /// <summary>Declares white Gaussian noise at a level that refers to the stimulus's power, or at an rms value.</summary>
    public static void AddNoise(this Bench bench, NoiseLevel level) => bench.AddNoise(level, WithNoiseAt);

    /// <summary>An SNR or C/N refers to the noise in the whole sampled band.</summary>
    public static Stimulus WithNoiseAt(this Stimulus stimulus, NoiseLevel level, Trial trial)
    {
        if (level.Axis == NoiseAxis.InverseVariance)
        {
            return stimulus.WithNoise(level.Rms * level.Rms, trial.Random);
        }

        // Noise that is added later refers to the same signal, and not to this noise as well.
        var pinned = stimulus with { Power = stimulus.ReferencePower() };
        double noisePower = level.Axis switch
        {
            NoiseAxis.EbN0 => NoisePowerAt(level.Db, pinned),
            NoiseAxis.EsN0 => NoisePowerAt(level.Db - Decibels.FromPower(pinned.BitsPerSymbol), pinned),
            _ => pinned.ReferencePower() / Decibels.ToPower(level.Db),
        };
        return pinned.WithNoise(noisePower, trial.Random);
    }

    /// <summary>For the body of a noise stage, which has worked out the power from its level.</summary>
    public static Stimulus WithNoise(this Stimulus stimulus, double power, SeededRandom random) => stimulus.Signal is RealStream
        ? stimulus.WithSamples(Awgn.Apply(stimulus.Real, power, random)).WithNoiseFloor(Math.Sqrt(power))
        : stimulus.WithSamples(Awgn.Apply(stimulus.Iq, power, random)).WithNoiseFloor(Math.Sqrt(power / 2));

    public static Stimulus Scaled(this Stimulus stimulus, double gain)
    {
        var scaled = stimulus.Signal is RealStream
            ? stimulus.WithSamples(Samples.Scaled(stimulus.Real, gain))
            : stimulus.WithSamples(Samples.Scaled(stimulus.Iq, gain));
        double levelDb = Decibels.FromAmplitude(Math.Abs(gain));
        double noiseRms = stimulus.NoiseFloorOf(stimulus.Signal) * Math.Abs(gain);
        var noted = scaled.WithNoiseFloor(noiseRms).Noting(Circumstance.Level, levelDb);
        return noted with { Power = stimulus.Power * (gain * gain) };
    }

    /// <summary>The signal as a receiver samples it whose sender's clock is off. A positive error is a fast clock.</summary>
    public static Stimulus WithClockError(this Stimulus stimulus, double errorPpm)
    {
        Guard.That(Math.Abs(errorPpm) <= MostClockErrorPpm, $"a clock error lies within ±{MostClockErrorPpm} ppm");
        double ratio = 1 / (1 + (errorPpm * 1e-6));
        var resampled = stimulus.Signal is RealStream
            ? stimulus.WithSamples(Resampler.Resample(stimulus.Real, ratio))
            : stimulus.WithSamples(Resampler.Resample(stimulus.Iq, ratio));
        return resampled.Noting(Circumstance.ClockError, errorPpm);
    }

    /// <summary>The signal behind some silence. It grows by that much, so nothing of it is lost.</summary>
    public static Stimulus Delayed(this Stimulus stimulus, double samples)
    {
        Guard.That(samples >= 0, "a delay is not negative");
        InputLimits.CheckElements(stimulus.Signal.Length + samples);
        double fraction = samples % 1;
        var padded = stimulus.Signal.Slice(-(int)samples, stimulus.Signal.Length + (int)Math.Ceiling(samples));
        var delayed = padded switch
        {
            RealStream real when fraction > 0 => real with { Samples = Interpolation.Delay(real.Samples, fraction) },
            IqStream iq when fraction > 0 => iq with { Samples = Interpolation.Delay(iq.Samples, fraction) },
            _ => padded,
        };

        // The silence must not lower the power that later noise refers to.
        var pinned = stimulus with { Power = stimulus.ReferencePower(), Signal = delayed };
        return pinned.Noting(Circumstance.Delay, samples);
    }

    // Real samples have half the band of IQ samples at the same rate.
    private static double NoisePowerAt(double ebN0Db, Stimulus stimulus)
    {
        double density = Awgn.NoiseDensity(stimulus.ReferencePower(), stimulus.RequireBitsPerSample(), ebN0Db);
        return stimulus.Signal is RealStream ? density / 2 : density;
    }
}
