using System.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.MultimodeDetector;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.MultimodeDetector;

/// <summary>The detector's blocks, one at a time: interpolator, mixer, synchroniser and smoother.</summary>
[Binding]
[Scope(Tag = "multimode-detector")]
internal sealed class BlockSteps(Bench bench)
{
    [Given($"{Number} samples of a carrier at {Frequency} with a phase of {Number} (rad|degrees)")]
    public void Tone(int count, string frequency, double phase, string unit) =>
        Send(count, _ => new Carrier(ParseHertz(frequency), unit == "rad" ? phase : double.DegreesToRadians(phase)));

    /// <summary>One trial for each phase.</summary>
    [Given($"{Number} samples of a carrier within {Frequency} of {Frequency}, at each of {Number} phases")]
    public void Tones(int count, string spread, string nominal, int phases)
    {
        bench.TrialCount = Math.Max(1, phases);
        Send(count, trial => new Carrier(
            ParseHertz(nominal) + (trial.Random.NextDouble(-1, 1) * ParseHertz(spread)),
            Math.Tau * trial.Number / bench.TrialCount));
    }

    [Given($"{Number} samples of white noise")]
    public void Noise(int count) =>
        bench.Do(trial => trial.Signal = new RealStream(Awgn.Apply(new float[count], 1, trial.Random)));

    [Given($"{Number} QPSK symbols, each held for {Number} samples, under a tone of amplitude {Number} at {Number} cycles a "
        + $"sample")]
    public void Jammed(int count, int hold, double amplitude, double frequency) => bench.Do(trial =>
    {
        var held = new Held(Keying.All[1].Points.MapBits(trial.Random.Bits(2 * count)), hold);
        trial.Note(held);
        trial.Signal = new IqStream(
            [.. Oscillator.Tone(count * hold, frequency)
                .Select((tone, m) => held.Symbols[m / hold] + (tone * (float)amplitude))]);
    });

    [When($"the device smooths them adaptively, trained on the first {Number} symbols")]
    public void Train(int count) => bench.Do(trial =>
    {
        var held = trial.Noted<Held>();
        var training = Message.List(held.Symbols.Take(count)
            .Select(point => Message.List([Math.Round(point.Real, 6), Math.Round(point.Imaginary, 6)])));
        bench.CallDevice(trial, bench.Function(
            "multimode-detector/smooth", $"M={held.Samples}, smoothing=adaptive, training={training.ToJsonString()}")
                .With(trial.Signal));
    });

    [Then($"after the first {Number}, the symbols come out with an error of {Bounds} dB")]
    public void SymbolError(int count, Limit limit) =>
        bench.MeasurePowerRatio("error of the smoothed symbols", limit, bench.Average(trial =>
    {
        var sent = trial.Noted<Held>().Symbols;
        bench.Record.RequireLength(trial.Output, sent.Length, trial);
        return [.. trial.OutputIq.Zip(sent, (got, ideal) => (got - ideal).MagnitudeSquared).Skip(count)];
    }));

    [Then($"over the middle half, the output differs from the carrier by {Bounds} dB")]
    public void InterpolationError(Limit limit) => bench.MeasureWorst("interpolation error", "dB", limit, trial =>
    {
        int factor = trial.LastCall.Arguments.Integer("n"), count = factor * trial.Signal.Length;
        bench.Record.RequireLength(trial.Output, count, trial);
        float[] ideal = trial.Noted<Carrier>().Sample(count, factor),
        error = [.. trial.OutputReal.Zip(ideal, (got, wanted) => got - wanted)];
        return (Decibels.FromPower(Math.Max(2 * Samples.MeanPower(error.AsSpan(count / 4, count / 2)), 1e-20)), null);
    });

    [Then($"the mean of the output is within {Number} of {Number} at {Number} rad")]
    public void Mean(double tolerance, double magnitude, double angle) =>
        bench.MeasureWorst("error of the mean", "", Limit.AtMost(tolerance),
        trial => ((Line(trial, 0) - Complex.FromPolarCoordinates(magnitude, angle)).Magnitude, null));

    [Then($"the image at twice the carrier is {Bounds} dB from the wanted output")]
    public void Image(Limit limit) => bench.MeasureWorst("image", "dB", limit,
        trial => (Decibels.FromAmplitude((Line(trial, -2 * trial.Noted<Carrier>().Hertz) / Line(trial, 0)).Magnitude), null));

    [Then($"the output is that of the mixer alone, with no interpolation, within {Number}")]
    public void LikeMixer(double tolerance) =>
        bench.MeasureAgreement(trial => bench.CallReference(trial.LastCall.With("n", "1")), tolerance);

    [Then($"it finds the frequency within {Number} Hz")]
    public void FrequencyFound(double tolerance) => bench.MeasureWorst("frequency error", "Hz", Limit.Within(0, tolerance),
        trial => (trial.Answer["f"].Number() - trial.Noted<Carrier>().Hertz, null));

    [Then($"in the middle of the block its oscillator is within half a shift step and {Number} degrees of the carrier")]
    public void PhaseFound(double slack)
    {
        var set = bench.Trial.LastCall.Arguments;
        double Error(Trial trial)
        {
            var (carrier, middle) = (trial.Noted<Carrier>(), trial.Signal.Length / 2.0);
            var local = new LocalOscillator(
                trial.Answer["f"].Number(), trial.Answer["n"].Integer(set.Integer("n"), set.Integer("n")),
                trial.Answer["shift"].Integer());
            return double.RadiansToDegrees(
                Phase.Wrap(
                    local.RadiansAt(middle) - new LocalOscillator(carrier.Hertz, 1, 0, carrier.Radians).RadiansAt(middle)));
        }

        bench.MeasureWorst("phase error beyond half a step", "degrees", Limit.AtMost(slack),
            trial => (Math.Abs(Error(trial)) - (180 * trial.Noted<Carrier>().Hertz / (set.Integer("n") * Mode.SampleRateHz)),
                null));
        bench.Record.Plot(new Plot("Phase error of the oscillator", "Phase of the carrier (degrees)", "Error (degrees)",
        [
            new($"n = {set.Integer("n")}", SeriesStyle.Markers,
                [.. bench.Trials.Select(trial => (float)double.RadiansToDegrees(trial.Noted<Carrier>().Radians))],
                [.. bench.Trials.Select(trial => (float)Error(trial))]),
        ]));
    }

    private Complex Line(Trial trial, double hertz)
    {
        bench.Record.RequireLength(trial.Output, trial.Signal.Length, trial);
        return Engine.Analysis.Tone.AmplitudeAt(trial.OutputIq, hertz / Mode.SampleRateHz);
    }

    private void Send(int count, Func<Trial, Carrier> choose) => bench.Do(trial =>
    {
        trial.Note(choose(trial));
        trial.Signal = new RealStream(trial.Noted<Carrier>().Sample(count, factor: 1), Mode.SampleRateHz);
    });

    private sealed record Carrier(double Hertz, double Radians)
    {
        public float[] Sample(int count, int factor) =>
            Samples.RealParts(Oscillator.Tone(count, Hertz / (factor * Mode.SampleRateHz), Radians));
    }

    private sealed record Held(Complex32[] Symbols, int Samples);
}
