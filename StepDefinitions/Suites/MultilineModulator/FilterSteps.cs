using System.Numerics;
using System.Numerics.Tensors;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.MultilineModulator;
using static TestBench.Engine.Systems.MultilineModulator.PhaseRom;

namespace TestBench.StepDefinitions.Suites.MultilineModulator;

/// <summary>The absolute gain of the line filter.</summary>
[Binding]
[Scope(Tag = "multiline-modulator")]
internal sealed class FilterSteps(Bench bench)
{
    private const int OutputRateHz = MultilineModem.LineOversampling * SampleRateHz;

    // The last 50 ms hold whole cycles of any multiple of 20 Hz.
    private const int MeasuredSamples = OutputRateHz / 20;

    /// <summary>A cosine, so that 0 Hz is a step.</summary>
    [Given($"{Number} samples of a full-scale tone of {Number} Hz")]
    public void Tone(int count, double frequency)
    {
        InputLimits.CheckElements(count);
        float SampleAt(int n) => (float)Math.Cos(Math.Tau * frequency * n / SampleRateHz);
        bench.Stimulate(_ => new Stimulus(new RealStream([.. Enumerable.Range(0, count).Select(SampleAt)], SampleRateHz)));
    }

    [Then($"in its last 50 ms the output has a tone of {Number} Hz at {Bounds} dB of full scale")]
    public void Level(double frequency, Limit limit) => bench.Judge.Worst($"level at {frequency} Hz", "dB", limit, trial =>
    {
        int length = trial.Answer.Call.Input.Length * MultilineModem.LineOversampling;
        Guard.That(length >= MeasuredSamples, "the input must last 50 ms or more");
        Complex sum = 0;
        foreach (var (n, sample) in trial.Answer.RequireLength(length).Real[^MeasuredSamples..].Index())
        {
            sum += sample * Complex.FromPolarCoordinates(1, Math.Tau * frequency * n / OutputRateHz);
        }

        // A real tone has half its amplitude at the negative frequency.
        double peak = (frequency == 0 ? 1 : 2) * sum.Magnitude / MeasuredSamples;
        return Reading.Exact(Decibels.FromAmplitude(peak));
    });

    /// <summary>The lag is fitted, since a tolerance with room for it would hide a slow output stage.</summary>
    [Then($"but for a lag of up to one sample, every sample is within {Number} of the reference's")]
    public void Follows(double tolerance) => bench.Judge.Worst("largest sample error", "", Limit.AtMost(tolerance), trial =>
    {
        float[] prompt = ((RealStream)trial.Reference(trial.Answer.Call)).Samples;
        float[] actual = trial.Answer.RequireDigitalRoute().RequireLength(prompt.Length).Real;
        float[] late = Padding.Slice<float>(prompt, -1, prompt.Length);
        double[] errorsOfLag = [.. late.Zip(prompt, (lagging, wanted) => (double)lagging - wanted)];
        double[] errors = [.. actual.Zip(prompt, (got, wanted) => (double)got - wanted)];
        double fittedLag = TensorPrimitives.Dot<double>(errors, errorsOfLag) / TensorPrimitives.SumOfSquares<double>(errorsOfLag);
        double lag = Math.Clamp(fittedLag, 0, 1);
        double[] rest = [.. errors.Zip(errorsOfLag, (error, ofLag) => Math.Abs(error - (lag * ofLag)))];
        return Reading.WorstAmong(rest, Limit.AtMost(tolerance), sample => $"at sample {sample}");
    });
}
