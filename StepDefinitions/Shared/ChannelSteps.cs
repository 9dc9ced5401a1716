using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;

namespace TestBench.StepDefinitions.Shared;

/// <summary>Gain, phase and noise, which the channel applies to the stimulus in the order they are written.</summary>
[Binding]
internal sealed class ChannelSteps(Bench bench)
{
    [Given($"the channel rotates the carrier by {Number} degrees")]
    public void Rotate(double angle) => bench.Impair((stimulus, _) =>
        stimulus.WithSamples(FlatChannel.Rotate(stimulus.Iq, angle)).Noting(Circumstance.Rotation, angle));

    [Given($"the carrier slips by {Number} degrees at a random symbol from {Number} to {Number}")]
    public void SlipAtRandom(double angle, int first, int last) => bench.Impair((stimulus, trial) =>
    {
        double samplesPerSymbol = stimulus.BitsPerSymbol / stimulus.RequireBitsPerSample();
        bool isWithinSignal = first <= last && last * samplesPerSymbol < stimulus.Signal.Length;
        Guard.That(isWithinSignal, $"symbols {first} to {last} are not all within the signal");

        int symbol = first + trial.Random.Next(last - first + 1);
        int firstSample = (int)Math.Round(symbol * samplesPerSymbol);
        return stimulus.WithSamples(FlatChannel.Rotate(stimulus.Iq, angle, firstSample)).With(new Slip(symbol));
    });

    [Given($"the carrier slips by {Number} degrees every {Number} samples")]
    public void SlipRegularly(double angle, int interval) => bench.Impair((stimulus, _) =>
    {
        Guard.That(interval > 0 && interval < stimulus.Iq.Length, $"the signal has no sample {interval} to slip at");
        double slipRadians = double.DegreesToRadians(angle);
        Complex32 Slipped(Complex32 sample, int n) => sample * Phase.Phasor(n / interval * slipRadians);
        return stimulus.WithSamples(stimulus.Iq.Select(Slipped).ToArray());
    });

    [Given($"the channel scales the signal by {Number}")]
    public void Scale(double gain) => bench.Impair((stimulus, _) => stimulus.Scaled(gain));

    [Given($"the channel changes the level by {Number} dB")]
    public void ChangeLevel(double gain) => Scale(Decibels.ToAmplitude(gain));

    [Given($"the level steps by {Number} dB at sample {Number}")]
    public void StepLevel(double gain, int sample) => bench.Impair((stimulus, _) =>
    {
        bool isWithinSignal = stimulus.Signal.Kind.IsSamples() && sample < stimulus.Signal.Length;
        Guard.That(isWithinSignal, $"the stimulus has no sample {sample}, so this would never happen");
        float factor = (float)Decibels.ToAmplitude(gain);
        var stepped = stimulus.Signal.Mapped((value, n) => n < sample ? value : value * factor);
        double noiseRms = stimulus.NoiseFloorOf(stimulus.Signal) * Math.Min(1, factor);
        return (stimulus.Noting(Circumstance.LevelStep, gain) with { Signal = stepped }).WithNoiseFloor(noiseRms);
    });

    /// <summary>The stimulus keeps its length, and all that is known of what was sent.</summary>
    [Given("the signal is lost, so that only silence arrives")]
    public void LoseAll() => bench.Impair((stimulus, _) => Silenced(stimulus, first: 0, last: stimulus.Signal.Length - 1));

    [Given($"samples {Number} to {Number} are lost in silence")]
    public void LoseStretch(int first, int last) => bench.Impair((stimulus, _) => Silenced(stimulus, first, last));

    /// <summary>Lets one outline hold clean and noisy rows.</summary>
    [Given("the channel adds no noise")]
    public void NoNoise() =>
        Guard.That(!bench.Plan.HasUnsentNoise, "an earlier step has added noise, and this one cannot take it away");

    [Given($"the channel adds noise at {Number} dB Eb/N0")]
    public void NoiseAtEbN0(double level) => bench.AddNoise(new NoiseLevel(NoiseAxis.EbN0, level));

    [Given($"the channel adds noise at {Number} dB Es/N0")]
    public void NoiseAtEsN0(double level) => bench.AddNoise(new NoiseLevel(NoiseAxis.EsN0, level));

    /// <summary>The noise power is that in the whole sampled band.</summary>
    [Given($"the channel adds noise at {Number} dB SNR")]
    public void NoiseAtSnr(double level) => bench.AddNoise(new NoiseLevel(NoiseAxis.Snr, level));

    [Given($"the channel adds noise of {Number} rms")]
    public void NoiseOfRms(double amplitude) => bench.AddNoise(NoiseLevel.OfRms(amplitude));

    [Given($"the channel adds noise of {Number} rms per rail")]
    [When($"the channel adds noise of {Number} rms per rail")]
    public void NoisePerRail(double amplitude) => bench.AddNoise(NoiseLevel.OfRms(amplitude), (stimulus, level, trial) =>
    {
        int rails = stimulus.Signal is RealStream ? 1 : 2;
        return stimulus.WithNoise(rails * level.Rms * level.Rms, trial.Random);
    });

    private static Stimulus Silenced(Stimulus stimulus, int first, int last)
    {
        bool isWithinSignal = stimulus.Signal.Kind.IsSamples() && first >= 0 && first <= last && last < stimulus.Signal.Length;
        Guard.That(isWithinSignal, $"the stimulus has no samples {first} to {last}");
        return stimulus with { Signal = stimulus.Signal.Mapped((value, n) => n >= first && n <= last ? 0 : value) };
    }
}
