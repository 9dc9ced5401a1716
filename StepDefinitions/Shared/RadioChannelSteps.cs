using TestBench.Engine.Dsp;

namespace TestBench.StepDefinitions.Shared;

/// <summary>What lies between two free-running radios: an unknown delay, and clocks and carriers that differ.</summary>
[Binding]
internal sealed class RadioChannelSteps(Bench bench)
{
    [Given($"the signal arrives after a random delay of up to {Number} samples, at a random phase")]
    public void Delay(int most) => Change((trial, signal) =>
    {
        double delay = trial.Random.NextDouble(0, most), radians = trial.Random.NextDouble(0, Math.Tau);
        var padded = Padding.Slice<Complex32>(signal.Samples, -(int)delay, signal.Length + (int)delay + 1);
        return Oscillator.Shift(Interpolation.Delay(padded, delay % 1), 0, radians);
    });

    [Given($"the sender's carrier is off by {Frequency}")]
    public void Detune(string offset) => Change((_, signal) => Oscillator.Shift(
        signal.Samples,
            ParseHertz(offset) / (signal.SampleRateHz ?? throw new InputException("the stimulus has no sample rate"))));

    /// <summary>A positive error is a fast clock.</summary>
    [Given($"the sender's clock is off by {Number} ppm")]
    public void Drift(double error) => Change((_, signal) => Math.Abs(error) <= 1e5
        ? Resampler.Resample(signal.Samples, 1 / (1 + (error * 1e-6)))
        : throw new InputException("a clock error lies within ±100000 ppm"));

    /// <summary>For a receiver that takes time to lock, and may put out anything before and after the signal.</summary>
    [Given($"the answer may start at any time, and the first {Number} and last {Number} (bits|symbols) sent are not judged")]
    public void FreeRunning(int first, int last, string unit) =>
        bench.Do(trial => trial.Unjudged = (BitErrors.ToBits(trial, first, unit), BitErrors.ToBits(trial, last, unit)));

    private void Change(Func<Trial, IqStream, Complex32[]> change) => bench.Do(trial =>
        trial.Signal = trial.SignalAs<IqStream>() with { Samples = change(trial, trial.SignalAs<IqStream>()) });
}
