using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.StepDefinitions.Shared;

/// <summary>The power spectrum of the device's output.</summary>
[Binding]
internal sealed class SpectrumSteps(Bench bench)
{
    // The window smears power over a few bins, so in a narrower band much of it is lost or borrowed.
    private const int FewestResolutionsInBand = 3;

    [Given($"spectra are measured in a resolution bandwidth of {Frequency}")]
    public void Resolution(string bandwidth)
    {
        double resolutionHz = ParseHertz(bandwidth);
        bench.SetUp(new SpectrumAnalysis(sampleRateHz => Welch.SegmentFor(resolutionHz, sampleRateHz)));
    }

    [Given($"spectra are measured with Hann segments of {Number} samples")]
    public void SegmentLength(int count) => bench.SetUp(new SpectrumAnalysis(_ => count));

    /// <summary>The columns are "offset", with its unit in each cell, and "limit (dB)", relative to the total power.</summary>
    [Then("the spectrum stays under this mask:")]
    public void UnderMask(Table table)
    {
        bench.WarnOfOtherColumns(table, "offset", "limit (dB)");
        var mask = new SpectrumMask(table.Rows.Select(row => (ParseHertz(row.Cell("offset")), row.Number("limit (dB)"))));
        bench.SetUp(new LatestMask(mask));
        Judge("margin below the mask", "dB", Limit.AtLeast(0), spectrum =>
        {
            RequireResolved(2 * mask.ReachHz, spectrum);
            var (marginDb, offsetHz) = mask.Margin(spectrum);
            string detail = double.IsNaN(offsetHz)
                ? "the answer has no power, or its spectrum ends before the mask does"
                : $"least at {offsetHz:0} Hz";
            return Reading.Of(marginDb, detail);
        });
    }

    [Then($"the bandwidth that holds {Number} % of the power is {Bounds} (Hz|kHz|MHz)")]
    public void OccupiedBandwidth(double percent, Limit limit, string unit)
    {
        Guard.That(percent is > 0 and < 100, "a share lies between 0 and 100 %");
        double unitsPerHertz = 1 / ParseHertz($"1 {unit}");
        Judge($"{percent} % bandwidth", unit, limit, spectrum =>
        {
            RequireResolved((limit.Min > 0 ? limit.Min.Value : limit.Max ?? double.PositiveInfinity) / unitsPerHertz, spectrum);
            var widthHz = spectrum.Measure(part => part.OccupiedBandwidthHz(percent / 100));
            var sampledBand = Limit.Between(0, spectrum.SampleRateHz * unitsPerHertz);
            return Reading.Of(widthHz * unitsPerHertz) with { Possible = sampledBand };
        });
    }

    [Then($"the power above {Frequency} is {Bounds} dB of the total")]
    public void PowerAbove(string edge, Limit limit) => Judge($"power above {edge}", "dB", limit, spectrum =>
    {
        double edgeHz = SampledHz(edge, spectrum);
        RequireResolved((spectrum.SampleRateHz / 2) - edgeHz, spectrum);
        return Share(spectrum, part => part.BandPower(edgeHz, spectrum.SampleRateHz / 2));
    });

    [Then($"the power (within|outside) {Frequency} to {Frequency} is {Bounds} dB of the total")]
    public void PowerInBand(string side, string low, string high, Limit limit)
    {
        Guard.That(ParseHertz(low) < ParseHertz(high), "a band runs from its lower edge to its upper one");
        Judge($"power {side} {low} to {high}", "dB", limit, spectrum =>
        {
            double lowHz = SampledHz(low, spectrum);
            double highHz = SampledHz(high, spectrum);
            RequireResolved(highHz - lowHz, spectrum);
            return Share(spectrum, part => side == "within"
                ? part.BandPower(lowHz, highHz)
                : part.BandPower(double.NegativeInfinity, lowHz) + part.BandPower(highHz, double.PositiveInfinity));
        });
    }

    [Then($"the power in the {Frequency} wide channels {Frequency} to either side is {Bounds} dB of that in its own")]
    public void AdjacentChannels(string width, string spacing, Limit limit)
    {
        JudgeAdjacentChannel("lower", -ParseHertz(spacing), ParseHertz(width), limit);
        JudgeAdjacentChannel("upper", ParseHertz(spacing), ParseHertz(width), limit);
    }

    [Then($"the report shows the spectrum as {Quoted}")]
    public void Show(string title)
    {
        var analysis = SpectrumAnalysis.For(bench);
        var mask = bench.FindSetUp<LatestMask>()?.Mask;
        bench.Report.Plot(trial => SignalPlots.Spectrum(title, "device", analysis.Shown(trial.Answer), mask));
    }

    [Then($"the report shows the spectrum as {Quoted}, beside the reference's{WithSettings}")]
    public void ShowBesideReference(string title, string settings)
    {
        Show(title);
        var analysis = SpectrumAnalysis.For(bench);
        var changes = Setting.ParseList(settings);
        string name = settings.Length > 0 ? $"reference with {settings}" : "reference";
        DataStream ReferenceOutput(Trial trial) => trial.Reference(trial.Answer.Call.With(changes));
        bench.Report.Plot(trial => SignalPlots.Spectrum(title, name, analysis.Of(ReferenceOutput(trial))));
    }

    // A band out of sight would read as perfectly clean.
    private static double SampledHz(string frequency, Spectrum spectrum)
    {
        double hertz = ParseHertz(frequency);
        double reachHz = spectrum.SampleRateHz / 2;
        Guard.That(Math.Abs(hertz) < reachHz, $"{frequency} lies outside the sampled band of ±{reachHz} Hz");
        return hertz;
    }

    private static void RequireResolved(double bandHz, Spectrum spectrum) => Guard.That(
        bandHz >= FewestResolutionsInBand * spectrum.ResolutionHz,
        $"a resolution of {spectrum.ResolutionHz:0.#} Hz is too coarse for a band of {bandHz:0.#} Hz; ask for at most a third "
        + "of that with 'Given spectra are measured in a resolution bandwidth of <bandwidth>'");

    private static Reading Share(Spectrum spectrum, Func<Spectrum, double> power) =>
        Reading.InDecibels(spectrum.Measure(part => power(part) / part.TotalPower)) with { Possible = Reading.BelowCarrierDb };

    private void JudgeAdjacentChannel(string side, double offsetHz, double widthHz, Limit limit) =>
        Judge($"power in the {side} adjacent channel", "dB", limit, spectrum =>
        {
            RequireResolved(widthHz, spectrum);
            Guard.That(
                Math.Abs(offsetHz) + (widthHz / 2) <= spectrum.SampleRateHz / 2,
                $"that channel lies outside the sampled band of ±{spectrum.SampleRateHz / 2} Hz");
            var ratio = spectrum.Measure(part => Decibels.ToPower(part.AdjacentChannelPowerDb(offsetHz, widthHz)));
            return Reading.InDecibels(ratio) with { Possible = Reading.BelowCarrierDb };
        });

    private void Judge(string name, string unit, Limit limit, Func<Spectrum, Reading> read)
    {
        var analysis = SpectrumAnalysis.For(bench);
        bench.Judge.Worst(name, unit, limit, trial => read(analysis.Judged(trial.Answer)));
    }

    private sealed record LatestMask(SpectrumMask Mask) : IFact
    {
        public static string WhenMissing => "no earlier step has stated a mask";
    }
}
