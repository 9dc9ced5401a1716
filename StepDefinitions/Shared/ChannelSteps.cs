using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;

namespace TestBench.StepDefinitions.Shared;

/// <summary>Gain, phase and noise, which the channel applies to the stimulus in the order they are written.</summary>
[Binding]
internal sealed class ChannelSteps(Bench bench)
{
    [Given($"the channel rotates the carrier by {Number} degrees")]
    public void Rotate(double angle) => bench.Do(trial => RotateFrom(trial, angle, firstSample: 0));

    [Given($"the carrier slips by {Number} degrees at a random symbol from {Number} to {Number}")]
    public void Slip(double angle, int first, int last) => bench.Do(trial =>
    {
        double samplesPerSymbol = trial.BitsPerSymbol / trial.BitsPerSample;
        if (first > last || last * samplesPerSymbol >= trial.Signal.Length)
        {
            throw new InputException($"symbols {first} to {last} are not all within the signal");
        }

        trial.EventSymbol = first + trial.Random.Next(last - first + 1);
        RotateFrom(trial, angle, (int)Math.Round(trial.EventSymbol.Value * samplesPerSymbol));
    });

    [Given($"the channel scales the signal by {Number}")]
    public void Scale(double gain) => bench.Do(trial =>
    {
        trial.SignalPower *= gain * gain;
        trial.Signal = trial.Signal is RealStream real
            ? real with { Samples = Samples.Scaled(real.Samples, gain) }
            : trial.SignalAs<IqStream>() with { Samples = Samples.Scaled(trial.SignalAs<IqStream>().Samples, gain) };
    });

    [Given($"the channel changes the level by {Number} dB")]
    public void ChangeLevel(double gain) => Scale(Decibels.ToAmplitude(gain));

    /// <summary>Lets one outline hold clean and noisy rows.</summary>
    [Given("the channel adds no noise")]
    public void NoNoise() => bench.Do(trial => trial.EbN0Db = null);

    [Given($"the channel adds noise at {Number} dB Eb/N0")]
    public void NoiseAtEbN0(double level) => bench.Do(trial =>
    {
        double density = Awgn.NoiseDensity(SignalPower(trial), trial.BitsPerSample, level);
        AddNoise(trial, trial.Signal is RealStream ? density / 2 : density);
        trial.EbN0Db = level;
    });

    [Given($"the channel adds noise at {Number} dB Es/N0")]
    public void NoiseAtEsN0(double level) => NoiseAtEbN0(level - Decibels.FromPower(bench.Trial.BitsPerSymbol));

    /// <summary>The noise power is that in the whole sampled band.</summary>
    [Given($"the channel adds noise at {Number} dB SNR")]
    public void NoiseAtSnr(double level) => bench.Do(trial => AddNoise(trial, SignalPower(trial) / Decibels.ToPower(level)));

    [Given($"the channel adds noise of {Number} rms")]
    public void NoiseOfRms(double amplitude) => bench.Do(trial => AddNoise(trial, amplitude * amplitude));

    [Given($"the channel adds noise of {Number} rms per rail")]
    [When($"the channel adds noise of {Number} rms per rail")]
    public void NoisePerRail(double amplitude) =>
        bench.Do(trial => AddNoise(trial, (trial.Signal is RealStream ? 1 : 2) * amplitude * amplitude));

    private static void RotateFrom(Trial trial, double degrees, int firstSample)
    {
        var signal = trial.SignalAs<IqStream>();
        trial.Signal = signal with { Samples = FlatChannel.Rotate(signal.Samples, degrees, firstSample) };
    }

    private static double SignalPower(Trial trial) => trial.SignalPower
        ??= trial.Signal is RealStream real
            ? Samples.MeanPower(real.Samples)
            : Samples.MeanPower(trial.SignalAs<IqStream>().Samples);

    private static void AddNoise(Trial trial, double power) => trial.Signal = trial.Signal is RealStream real
        ? real with { Samples = Awgn.Apply(real.Samples, power, trial.Random) }
        : trial.SignalAs<IqStream>() with { Samples = Awgn.Apply(trial.SignalAs<IqStream>().Samples, power, trial.Random) };
}
