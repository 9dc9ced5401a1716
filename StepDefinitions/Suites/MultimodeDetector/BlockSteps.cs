using System.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.MultimodeDetector;
using static TestBench.Engine.Systems.MultimodeDetector.MultimodeDetectorSystem;

namespace TestBench.StepDefinitions.Suites.MultimodeDetector;

/// <summary>The detector's blocks, one at a time: interpolator, mixer, synchroniser and smoother.</summary>
[Binding]
[Scope(Tag = "multimode-detector")]
internal sealed class BlockSteps(Bench bench)
{
    private const double CarrierPower = 0.5;
    private const int TrainingDecimals = 6;
    private const int WeightDecimals = 3;
    private const int MostPlottedTrials = 1000;

    // An error of none at all reads −200 dB.
    private const double LeastErrorRatio = 1e-20;

    [Given($"{Number} samples of a carrier at {Frequency} with a phase of {Number} (rad|degrees)")]
    public void OneCarrier(int count, string frequency, double phase, string unit)
    {
        var carrier = new BareCarrier(ParseHertz(frequency), unit == "rad" ? phase : double.DegreesToRadians(phase));
        bench.Stimulate(_ => carrier.AsStimulus(count));
    }

    /// <summary>One trial for each phase.</summary>
    [Given($"{Number} samples of a carrier within {Frequency} of {Frequency}, at each of {Number} phases")]
    public void CarrierAtEachPhase(int count, string spread, string nominal, int phases)
    {
        Guard.Positive(phases, "number of phases");
        bench.Plan.RequireTrials(phases);
        bench.Stimulate(trial =>
        {
            double hertz = ParseHertz(nominal) + (trial.Random.NextDouble(-1, 1) * ParseHertz(spread));
            return new BareCarrier(hertz, Math.Tau * trial.Number / phases).AsStimulus(count);
        });
    }

    [Given($"{Number} samples of white noise")]
    public void WhiteNoise(int count) =>
        bench.Stimulate(trial => new(new RealStream(Awgn.Apply(new float[count], noisePower: 1, trial.Random))));

    [Given($"{Number} QPSK symbols, each held for {Number} samples, under a tone of amplitude {Number} at {Number} cycles a "
        + $"sample")]
    public void Jammed(int count, int hold, double amplitude, double frequency) => bench.Stimulate(trial =>
    {
        var symbols = Keying.Qpsk.Points.MapBits(trial.Random.Bits(2 * count));
        var jammer = Samples.Scaled(Oscillator.Tone(count * hold, frequency), amplitude);
        var signal = new IqStream([.. jammer.Select((tone, m) => symbols[m / hold] + tone)]);
        return new Stimulus(signal).With(new HeldSymbols(symbols, hold));
    });

    [When($"the device mixes it with an oscillator at {Frequency} of amplitude {Number} and phase {Number} rad, "
        + $"at {Number} times the sample rate and advanced by {Number} of those samples")]
    public void DeviceMixes(string frequency, double amplitude, double angle, int factor, int shift) => bench.DeviceRuns(
        Demodulate,
        CarrierHz.Is(ParseHertz(frequency)),
        Amplitude.Is(amplitude),
        PhaseRadians.Is(angle),
        Factor.Is(factor),
        Shift.Is(shift));

    [When($"the device smooths them in blocks of {Number}, with random weights within ±1")]
    public void DeviceWeighs(int length)
    {
        var smoother = bench.Bind(Smooth, Smoothing.Is(SmoothingMethod.Weighted), BlockLength.Is(length));
        bench.Call((trial, device) =>
        {
            var weights = Enumerable.Range(0, length).Select(_ => Math.Round(trial.Random.NextDouble(-1, 1), WeightDecimals));
            return device.Run(smoother.On(trial.Stimulus.Signal, Weights.Is(Message.List(weights))));
        });
    }

    [When($"the device smooths them adaptively, trained on the first {Number} symbols")]
    public void DeviceSmooths(int count)
    {
        var smoother = bench.Bind(Smooth, Smoothing.Is(SmoothingMethod.Adaptive));
        bench.Call((trial, device) =>
        {
            var held = trial.Stimulus.Fact<HeldSymbols>();
            var training = Message.List(held.Symbols.Take(count).Select(point =>
                Message.List([Math.Round(point.Real, TrainingDecimals), Math.Round(point.Imaginary, TrainingDecimals)])));
            return device.Run(smoother.On(trial.Stimulus.Signal, BlockLength.Is(held.SamplesEach), Training.Is(training)));
        });
    }

    [Then($"after the first {Number}, the symbols come out with an error of {Bounds} dB")]
    public void SymbolError(int count, Limit limit)
    {
        float[] ErrorPowers(Trial trial)
        {
            var sent = trial.Stimulus.Fact<HeldSymbols>().Symbols;
            return [.. ErrorVectors.Powers(trial.Answer.RequireLength(sent.Length).Iq, sent).Skip(count)];
        }

        bench.Judge.Mean("error of the smoothed symbols", "dB", limit, ErrorPowers, Reading.InDecibels);
    }

    [Then($"over the middle half, the output differs from the carrier by {Bounds} dB")]
    public void InterpolationError(Limit limit) => bench.Judge.Worst("interpolation error", "dB", limit, trial =>
    {
        int factor = FactorOf(trial.Answer);
        int count = factor * trial.Stimulus.Signal.Length;
        float[] ideal = CarrierOf(trial).Sample(count, factor);
        float[] errors = [.. trial.Answer.RequireLength(count).Real.Zip(ideal, (got, wanted) => got - wanted)];
        double errorPower = Samples.MeanPower(errors.AsSpan(count / 4, count / 2));
        return Reading.Exact(Decibels.FromPower(Math.Max(errorPower / CarrierPower, LeastErrorRatio)));
    });

    [Then($"the mean of the output is within {Number} of {Number} at {Number} rad")]
    public void MeanOutput(double tolerance, double magnitude, double angle)
    {
        var expected = Complex.FromPolarCoordinates(magnitude, angle);
        bench.Judge.Worst("error of the mean", "", Limit.AtMost(tolerance), trial =>
            Reading.Exact((OutputAt(trial, hertz: 0) - expected).Magnitude));
    }

    [Then($"the image at twice the carrier is {Bounds} dB from the wanted output")]
    public void Image(Limit limit) => bench.Judge.Worst("image", "dB", limit, trial =>
    {
        var image = OutputAt(trial, -2 * CarrierOf(trial).Hertz);
        var wanted = OutputAt(trial, hertz: 0);
        return Reading.Exact(Decibels.FromAmplitude((image / wanted).Magnitude));
    });

    [Then($"the output is that of the mixer alone, with no interpolation, within {Number}")]
    public void LikeMixer(double tolerance) =>
        bench.Judge.Agreement(trial => trial.Reference(trial.Answer.Call.With(Factor.Is(1))), tolerance);

    [Then($"it finds the frequency within {Number} Hz")]
    public void FrequencyFound(double tolerance) =>
        bench.Judge.Worst("frequency error", "Hz", Limit.Within(0, tolerance), trial =>
            Reading.Exact(trial.Answer.Message["f"].Number() - CarrierOf(trial).Hertz));

    [Then($"in the middle of the block its oscillator is within half a shift step and {Number} degrees of the carrier")]
    public void PhaseFound(double slack)
    {
        bench.Judge.Worst("phase error beyond half a step", "degrees", Limit.AtMost(slack), trial =>
        {
            double stepDegrees = 360 * CarrierOf(trial).Hertz / (FactorOf(trial.Answer) * Mode.SampleRateHz);
            return Reading.Exact(Math.Abs(PhaseErrorDegrees(trial)) - (stepDegrees / 2));
        });

        // The plot has a point for each trial, so they are pooled. The pool gives no figure of its own.
        var points = bench.Judge.Pooled(() => new List<PhasePoint>(), AddPhasePoint, _ => []);
        bench.Report.Plot(trial => points.IsKnown ? PhasePlot(points.Value, FactorOf(trial.Answer)) : null);
    }

    private static BareCarrier CarrierOf(Trial trial) => trial.Stimulus.Fact<BareCarrier>();

    private static int FactorOf(Answer answer)
    {
        Guard.That(answer.Call.Arguments.Has(Factor), $"{answer.Call.Function} does not interpolate");
        return answer.Call.Get(Factor);
    }

    private static Complex OutputAt(Trial trial, double hertz) =>
        Tone.AmplitudeAt(trial.Answer.RequireLength(trial.Stimulus.Signal.Length).Iq, hertz / Mode.SampleRateHz);

    private static double PhaseErrorDegrees(Trial trial)
    {
        var found = trial.Answer.Message;
        int factor = FactorOf(trial.Answer);
        var local = new LocalOscillator(found["f"].Number(), found["n"].Integer(factor, factor), found["shift"].Integer());
        double middle = trial.Stimulus.Signal.Length / 2.0;
        return double.RadiansToDegrees(Phase.Wrap(local.RadiansAt(middle) - CarrierOf(trial).RadiansAt(middle)));
    }

    private static void AddPhasePoint(List<PhasePoint> points, Trial trial)
    {
        if (points.Count < MostPlottedTrials)
        {
            points.Add(new PhasePoint(double.RadiansToDegrees(CarrierOf(trial).Radians), PhaseErrorDegrees(trial)));
        }
    }

    private static Plot PhasePlot(List<PhasePoint> points, int factor)
    {
        float[] phases = [.. points.Select(point => (float)point.CarrierDegrees)];
        float[] errors = [.. points.Select(point => (float)point.ErrorDegrees)];
        var series = new Series($"n = {factor}", SeriesStyle.Markers, phases, errors);
        return new Plot("Phase error of the oscillator", "Phase of the carrier (degrees)", "Error (degrees)", [series]);
    }

    private sealed record PhasePoint(double CarrierDegrees, double ErrorDegrees);

    /// <summary>A cosine of amplitude 1.</summary>
    private sealed record BareCarrier(double Hertz, double Radians) : IFact
    {
        public static string WhenMissing => "no Given step has made samples of a carrier";

        public double RadiansAt(double sample) => Radians + (Math.Tau * Hertz * sample / Mode.SampleRateHz);

        /// <summary>At <paramref name="factor"/> times the converter's rate.</summary>
        public float[] Sample(int count, int factor) =>
            Samples.RealParts(Oscillator.Tone(count, Hertz / (factor * Mode.SampleRateHz), Radians));

        public Stimulus AsStimulus(int count) => new Stimulus(new RealStream(Sample(count, 1), Mode.SampleRateHz)).With(this);
    }

    private sealed record HeldSymbols(Complex32[] Symbols, int SamplesEach) : IFact
    {
        public static string WhenMissing => "no Given step has made QPSK symbols that are held for several samples";
    }
}
