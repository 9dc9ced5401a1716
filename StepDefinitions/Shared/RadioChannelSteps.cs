using TestBench.Engine.Dsp;

namespace TestBench.StepDefinitions.Shared;

/// <summary>What lies between two free-running radios: an unknown delay, and clocks and carriers that differ.</summary>
[Binding]
internal sealed class RadioChannelSteps(Bench bench)
{
    [Given($"the signal arrives after a random delay of up to {Number} samples, at a random phase")]
    public void Delay(int most) => bench.Impair((stimulus, trial) =>
    {
        InputLimits.CheckElements((double)stimulus.Signal.Length + most);
        double delaySamples = trial.Random.NextDouble(0, most);
        double radians = trial.Random.NextDouble(0, Math.Tau);
        int wholeSamples = (int)delaySamples;
        var padded = Padding.Slice<Complex32>(stimulus.Iq, -wholeSamples, stimulus.Iq.Length + wholeSamples + 1);
        var arrived = Oscillator.Shift(Interpolation.Delay(padded, delaySamples % 1), 0, radians);
        return stimulus.WithSamples(arrived).Noting(Circumstance.Delay, delaySamples);
    });

    [Given($"the signal arrives after a delay of {Number} samples")]
    public void DelayBy(double delay) => bench.Impair((stimulus, _) => stimulus.Delayed(delay));

    [Given($"the sender's carrier is off by {Frequency}")]
    public void Detune(string offset) => bench.Impair((stimulus, _) =>
    {
        double rateHz = stimulus.SignalAs<IqStream>().SampleRateHz ?? throw new InputException("the stimulus has no sample rate");
        double offsetHz = ParseHertz(offset);
        var shifted = Oscillator.Shift(stimulus.Iq, offsetHz / rateHz);
        return stimulus.WithSamples(shifted).Noting(Circumstance.CarrierOffset, offsetHz);
    });

    /// <summary>A positive error is a fast clock.</summary>
    [Given($"the sender's clock is off by {Number} ppm")]
    public void Drift(double error) => bench.Impair((stimulus, _) => stimulus.WithClockError(error));
}
