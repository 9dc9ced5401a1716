using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.MultilineModulator;
using static TestBench.Engine.Systems.MultilineModulator.DpskWord;

namespace TestBench.StepDefinitions.Suites.MultilineModulator;

/// <summary>The phase steps, the envelope and the spectrum of a DPSK line.</summary>
[Binding]
[Scope(Tag = "multiline-modulator")]
internal sealed class DpskSteps(Bench bench)
{
    // The Hilbert transform of a signal that starts and stops is wrong near its ends.
    private const int EdgeBauds = 40;
    private const int EdgeSamples = EdgeBauds * SamplesPerBaud;
    private const int FewestBauds = 3 * EdgeBauds;
    private const int EnvelopeBatches = 8;
    private const int BitsPerDibit = 2;

    [Given($"the dibit ([01]{{2}}), whose step is {Number}°, repeated {Number} times")]
    public void RepeatedDibit(string dibit, double step, int count)
    {
        byte[] bits = Bits.Parse(dibit);
        double sizeDegrees = LineControlWord.Of<DpskWord>(Lcw.Dpsk4).StepsDegrees[bits[1]];
        double dueDegrees = bits[0] == 1 ? sizeDegrees : -sizeDegrees;
        Guard.That(step == dueDegrees, $"in dpsk4 the step of {dibit} is {dueDegrees}°");
        InputLimits.CheckElements((double)BitsPerDibit * count);
        bench.Stimulate(_ => Stimulus.OfBits([.. Enumerable.Repeat(bits, count).SelectMany(each => each)]));
    }

    /// <summary>The table's column "bits" holds D0 first, and "step_deg" the step.</summary>
    [Then($"averaged over {Number} samples, each phase step is within {Number} degrees of the golden table {Quoted}")]
    public void StepsOfTable(int window, double tolerance, string name)
    {
        var degreesByBits = bench.Golden(name).Table().Rows.ToDictionary(
            row => row["bits"].Replace(" ", "", StringComparison.Ordinal),
            row => row.Number("step_deg"));
        double DegreesFor(string bits)
        {
            Guard.That(degreesByBits.ContainsKey(bits), $"\"{name}\" has no row for {bits}");
            return degreesByBits[bits];
        }

        var limit = Limit.AtMost(tolerance);
        bench.Judge.Worst("largest error of a phase step", "°", limit, trial =>
        {
            // The first baud has no step.
            double[] steps = StepsDegrees(trial.Answer, window);
            int bitsPerBaud = trial.Answer.ControlWord<DpskWord>().BitsPerBaud;
            string[] bits = [.. trial.Stimulus.RequireData().Chunk(bitsPerBaud).Skip(1).Select(baud => Bits.Format(baud))];
            double[] errors = [.. steps.Select((step, k) => Math.Abs(Math.IEEERemainder(step - DegreesFor(bits[k]), 360)))];
            return Reading.WorstAmong(errors, limit, k =>
                $"baud {k + 1}, bits {bits[k]}: {steps[k]:0.0}° for {DegreesFor(bits[k])}°");
        });
    }

    /// <summary>The first and last baud have no neighbour to be compared with, and are dropped from the data too.</summary>
    [When($"the bench detects dpsk4 from its phase averaged over {Number} samples")]
    public void Detect(int window) => bench.Interpret((answer, _) =>
    {
        static byte[] DibitOf(double degrees) => [(byte)(degrees > 0 ? 1 : 0), (byte)(Math.Abs(degrees) < 90 ? 1 : 0)];

        var detected = new BitStream([.. StepsDegrees(answer, window).SelectMany(DibitOf)]);
        return answer.WithOutput(detected).WithData(answer.Stimulus.RequireData()[BitsPerDibit..^BitsPerDibit]);
    });

    [Then($"its mean frequency is {Bounds} Hz")]
    public void MeanFrequency(Limit limit) => bench.Judge.Worst("mean frequency", "Hz", limit, trial =>
    {
        // Unwrapped sample by sample, so that no turn is lost; fitted baud by baud, since the phase is not linear within one.
        double[] radians = Array.ConvertAll(Phase.Of(Analytic(trial.Answer)), phase => (double)phase);
        Phase.Unwrap(radians);
        var radiansPerBaud = Line.Fit([.. radians.Chunk(SamplesPerBaud).Select(baud => baud.Average())]).Slope;
        return Reading.Of(radiansPerBaud * (Baud / Math.Tau)).ByClockOf(trial.Answer);
    });

    [Then($"its envelope, averaged at each place in the baud, peaks at {Bounds} and dips to {Bounds}")]
    public void Envelope(Limit peak, Limit dip)
    {
        bench.Judge.WorstOfEach(trial =>
        {
            var places = trial.Answer.Derived(EnvelopeAtEachPlace);
            var highest = places.MaxBy(place => double.IsNaN(place.Value) ? double.PositiveInfinity : place.Value);
            var lowest = places.MinBy(place => double.IsNaN(place.Value) ? double.NegativeInfinity : place.Value);
            return
            [
                new Figure("peak of the envelope", "", peak, Reading.Of(highest)),
                new Figure("dip of the envelope", "", dip, Reading.Of(lowest)),
            ];
        });
        bench.Report.Plot(trial =>
        {
            float[] envelope = Array.ConvertAll(trial.Answer.Derived(EnvelopeAtEachPlace), place => (float)place.Value);
            float[] samples = [.. envelope.Select((_, n) => n + 1f)];
            string curve = $"bits {Bits.Format(trial.Stimulus.RequireData().AsSpan(0, BitsPerDibit))}";
            return new Plot("Envelope within a baud", "Sample", "Envelope", [new(curve, SeriesStyle.Line, samples, envelope)]);
        });
    }

    [Then($"the power outside {Frequency} to {Frequency} is {Bounds} dB below that of the reference{WithSettings}")]
    public void Improvement(string low, string high, Limit limit, string settings)
    {
        var analysis = SpectrumAnalysis.For(bench);
        var changes = Setting.ParseList(settings);
        Estimate ShareOutside(Spectrum spectrum) =>
            spectrum.Measure(part => 1 - (part.BandPower(ParseHertz(low), ParseHertz(high)) / part.TotalPower));

        bench.Judge.Worst($"improvement over {settings}", "dB", limit, trial =>
        {
            var reference = ShareOutside(analysis.Of(trial.Reference(trial.Answer.Call.With(changes))));
            var device = ShareOutside(analysis.Judged(trial.Answer));
            double relativeUncertainty = double.Hypot(reference.Uncertainty / reference.Value, device.Uncertainty / device.Value);
            return Reading.InDecibels(new Estimate(1, relativeUncertainty) * (reference.Value / device.Value));
        });
    }

    private static float[] Signal(Answer answer)
    {
        int bauds = answer.Stimulus.RequireData().Length / answer.ControlWord<DpskWord>().BitsPerBaud;
        Guard.That(bauds > FewestBauds, $"this step needs more than {FewestBauds} bauds");
        return answer.RequireLength(bauds * SamplesPerBaud).Real;
    }

    private static double[] StepsDegrees(Answer answer, int window)
    {
        Guard.That(window is >= 1 and <= SamplesPerBaud, $"a phase is averaged over 1 to {SamplesPerBaud} samples");
        return Detectors.DpskSteps(Signal(answer), window);
    }

    private static Complex32[] Analytic(Answer answer) => Hilbert.Analytic(Signal(answer))[EdgeSamples..^EdgeSamples];

    private static Estimate[] EnvelopeAtEachPlace(Answer answer)
    {
        Complex32[][] bauds = [.. Analytic(answer).Chunk(SamplesPerBaud)];
        Estimate EnvelopeAt(int place)
        {
            double[] magnitudes = Array.ConvertAll(bauds, baud => (double)baud[place].Magnitude);
            var batches = magnitudes.Chunk(magnitudes.Length / EnvelopeBatches);
            return Estimate.FromBatches(magnitudes.Average(), [.. batches.Select(batch => batch.Average())]);
        }

        return [.. Enumerable.Range(0, SamplesPerBaud).Select(EnvelopeAt)];
    }
}
