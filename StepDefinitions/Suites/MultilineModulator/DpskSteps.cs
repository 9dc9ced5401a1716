using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.MultilineModulator;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.MultilineModulator.DpskWord;

namespace TestBench.StepDefinitions.Suites.MultilineModulator;

/// <summary>The phase steps, the envelope and the spectrum of a DPSK line.</summary>
[Binding]
[Scope(Tag = "multiline-modulator")]
internal sealed class DpskSteps(Bench bench, SpectrumSteps spectra)
{
    // The Hilbert transform of a signal that starts and stops is wrong near its ends.
    private const int EdgeBauds = 40;

    /// <summary>The table's column "bits" holds D0 first, and "step_deg" the step.</summary>
    [Then($"averaged over {Number} samples, each phase step is within {Number} degrees of the golden table {Quoted}")]
    public void StepsOfTable(int window, double tolerance, string name)
    {
        var table = bench.Golden(name).Table()
            .Rows.ToDictionary(row => row["bits"].Replace(" ", "", StringComparison.Ordinal), row => row.Number("step_deg"));
        int width = LineSteps.WordOf<DpskWord>(bench.Trial).BitsPerBaud;
        bench.MeasureWorst("largest error of a phase step", "°", Limit.AtMost(tolerance), trial => Steps(trial, window)
            .Select((step, k) =>
            {
                string bits = Bits.Format(trial.Data.AsSpan((k + 1) * width, width));
                double expected = table.TryGetValue(bits, out double degrees)
                    ? degrees
                    : throw new InputException($"\"{name}\" has no row for {bits}");
                return (Error: Math.Abs(Math.IEEERemainder(step - expected, 360)),
                    Detail: (string?)$"baud {k + 1}, bits {bits}: {step:0.0}° for {expected}°");
            })
            .MaxBy(each => double.IsNaN(each.Error) ? double.PositiveInfinity : each.Error));
    }

    /// <summary>The first and last baud have no neighbour to be compared with, and are dropped from the data too.</summary>
    [When($"the bench detects dpsk4 from its phase averaged over {Number} samples")]
    public void Detect(int window) => bench.Do(trial =>
    {
        double[] steps = Steps(trial, window);
        trial.Data = trial.Data[2..^2];
        trial.Output =
            new BitStream([.. steps.SelectMany(step => new[] { (byte)(step > 0 ? 1 : 0), (byte)(Math.Abs(step) < 90 ? 1 : 0) })]);
    });

    [Then($"its mean frequency is {Bounds} Hz")]
    public void MeanFrequency(Limit limit)
    {
        // From baud to baud, since the phase is not linear within one. Sample by sample, no turn is lost.
        double[] phases = Array.ConvertAll(Phase.Of(Analytic()), radians => (double)radians);
        Phase.Unwrap(phases);
        var line = Line.Fit([.. phases.Chunk(SamplesPerBaud).Select(baud => baud.Average())]);
        bench.MeasureAverage("mean frequency", "Hz", limit, line.Slope * (Baud / Math.Tau));
    }

    [Then($"its envelope, averaged at each place in the baud, peaks at {Bounds} and dips to {Bounds}")]
    public void Envelope(Limit peak, Limit dip)
    {
        var analytic = Analytic();
        Estimate[] places = [.. Enumerable.Range(0, SamplesPerBaud).Select(place =>
        {
            double[] values =
                [.. analytic.Where((_, n) => n % SamplesPerBaud == place).Select(sample => (double)sample.Magnitude)];
            return Estimate.FromBatches(values.Average(),
                [.. values.Chunk(Math.Max(1, values.Length / 8)).Select(batch => batch.Average())]);
        })];
        bench.MeasureAverage("peak of the envelope", "", peak, places.MaxBy(place => place.Value));
        bench.MeasureAverage("dip of the envelope", "", dip, places.MinBy(place => place.Value));
        bench.Record.Plot(new Plot("Envelope within a baud", "Sample", "Envelope",
        [
            new($"bits {Bits.Format(bench.Trial.Data.AsSpan(0, 2))}", SeriesStyle.Line,
                [.. places.Select((_, n) => n + 1f)], [.. places.Select(place => (float)place.Value)]),
        ]));
    }

    [Then($"the power outside {Frequency} to {Frequency} is {Bounds} dB below that of the reference{WithSettings}")]
    public void Improvement(string low, string high, Limit limit, string settings)
    {
        var call = Settings.Parse(settings)
            .Aggregate(bench.Trial.LastCall, (changed, each) => changed.With(each.Key, each.Value));
        Estimate Outside(Spectrum spectrum) =>
            spectrum.Measure(part => 1 - (part.BandPower(ParseHertz(low), ParseHertz(high)) / part.TotalPower));
        Estimate prior = Outside(spectra.Of(bench.CallReference(call))), device = Outside(spectra.Spectrum);
        var ratio = new Estimate(1, double.Hypot(prior.Uncertainty / prior.Value, device.Uncertainty / device.Value))
            * (prior.Value / device.Value);
        bench.MeasurePowerRatio($"improvement over {settings}", limit, ratio);
    }

    private float[] Signal(Trial trial)
    {
        int bauds = trial.Data.Length / LineSteps.WordOf<DpskWord>(trial).BitsPerBaud;
        bench.Record.RequireLength(trial.Output, bauds * SamplesPerBaud, trial);
        return bauds > 3 * EdgeBauds
            ? trial.OutputReal
            : throw new InputException($"this step needs more than {3 * EdgeBauds} bauds");
    }

    private double[] Steps(Trial trial, int window) => window is >= 1 and <= SamplesPerBaud
        ? Detectors.DpskSteps(Signal(trial), window)
        : throw new InputException($"a phase is averaged over 1 to {SamplesPerBaud} samples");

    private Complex32[] Analytic() =>
        Hilbert.Analytic(Signal(bench.Trial))[(EdgeBauds * SamplesPerBaud)..^(EdgeBauds * SamplesPerBaud)];
}
