using TestBench.Engine.Analysis;
using TestBench.Engine.Dsp;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Shared;

/// <summary>The power spectrum of the device's output, by Welch's method. That of real samples is one-sided.</summary>
[Binding]
internal sealed class SpectrumSteps(Bench bench)
{
    private Func<double, int> _segmentAt = _ => 2048;
    private (DataStream Of, Spectrum Spectrum)? _latest;
    private SpectrumMask? _mask;

    /// <summary>Of the first trial's output.</summary>
    public Spectrum Spectrum => (_latest = ReferenceEquals(_latest?.Of, bench.Trial.Output)
        ? _latest
        : (bench.Trial.Output, Of(bench.Trial.Output)))!.Value.Spectrum;

    /// <summary>With the scenario's resolution. An answer shorter than one segment has no figures, and so fails.</summary>
    public Spectrum Of(DataStream stream) => stream switch
    {
        IqStream { SampleRateHz: { } rate } iq => Spectrum.Of(iq.Samples, rate, _segmentAt(rate)),
        RealStream { SampleRateHz: { } rate } real => Spectrum.Of(real.Samples, rate, _segmentAt(rate)),
        _ => throw new InputException($"a spectrum needs samples with a sample rate, not {stream.Kind.Describe()} without one"),
    };

    [Given($"spectra are measured in a resolution bandwidth of {Frequency}")]
    public void Resolution(string bandwidth) => Segments(rate => Welch.SegmentFor(ParseHertz(bandwidth), rate));

    [Given($"spectra are measured with Hann segments of {Number} samples")]
    public void SegmentLength(int count) => Segments(_ => count);

    /// <summary>The columns are "offset", with its unit in each cell, and "limit (dB)", relative to the total power.</summary>
    [Then("the spectrum stays under this mask:")]
    public void UnderMask(Table table)
    {
        string Cell(TableRow row, string column) =>
            row.TryGetValue(column, out string? text) ? text : throw new InputException($"the mask has no column '{column}'");

        _mask = new SpectrumMask(
            table.Rows.Select(row => (ParseHertz(Cell(row, "offset")), Numbers.Parse(Cell(row, "limit (dB)")))));
        var (margin, offsetHz) = _mask.Margin(Judged());
        bench.MeasureAverage("margin below the mask", "dB", Limit.AtLeast(0), margin,
            double.IsNaN(offsetHz)
                ? "the answer has no power, or its spectrum ends before the mask does"
                : $"least at {offsetHz:0} Hz");
    }

    [Then($"the bandwidth that holds {Number} % of the power is {Bounds} (Hz|kHz|MHz)")]
    public void OccupiedBandwidth(double percent, Limit limit, string unit)
    {
        double share = percent is > 0 and < 100 ? percent / 100 : throw new InputException("a share lies between 0 and 100 %");
        var widthHz = Judged().Measure(part => part.OccupiedBandwidthHz(share));
        bench.MeasureAverage($"{percent} % bandwidth", unit, limit, widthHz * (1 / ParseHertz($"1 {unit}")));
    }

    [Then($"the power above {Frequency} is {Bounds} dB of the total")]
    public void PowerAbove(string edge, Limit limit) =>
        Share($"power above {edge}", limit, Sampled(edge), Spectrum.SampleRateHz / 2, outside: false);

    [Then($"the power (within|outside) {Frequency} to {Frequency} is {Bounds} dB of the total")]
    public void PowerInBand(string side, string low, string high, Limit limit) =>
        Share($"power {side} {low} to {high}", limit, Sampled(low), Sampled(high), side == "outside");

    [Then($"the power in the {Frequency} wide channels {Frequency} to either side is {Bounds} dB of that in its own")]
    public void AdjacentChannels(string width, string spacing, Limit limit)
    {
        foreach (int side in (int[])[-1, 1])
        {
            double offsetHz = side * ParseHertz(spacing), widthHz = ParseHertz(width);
            bench.MeasurePowerRatio($"power in the {(side < 0 ? "lower" : "upper")} adjacent channel", limit,
                Judged().Measure(part => Decibels.ToPower(part.AdjacentChannelPowerDb(offsetHz, widthHz))));
        }
    }

    [Then($"the report shows the spectrum as {Quoted}")]
    public void Show(string title) => bench.Record.Plot(SignalPlots.Spectrum(title, "device", Spectrum, _mask));

    [Then($"the report shows the spectrum as {Quoted}, beside the reference's{WithSettings}")]
    public void ShowBesideReference(string title, string settings)
    {
        Show(title);
        var call = Settings.Parse(settings)
            .Aggregate(bench.Trial.LastCall, (changed, each) => changed.With(each.Key, each.Value));
        string name = settings.Length > 0 ? $"reference with {settings}" : "reference";
        bench.Record.Plot(SignalPlots.Spectrum(title, name, Of(bench.CallReference(call))));
    }

    private Spectrum Judged()
    {
        bench.JudgeFirstTrialAlone();

        // The samples after the last whole segment do not show in the spectrum.
        bool finite = bench.Trial.Output switch
        {
            IqStream iq => Array.TrueForAll(iq.Samples, sample => float.IsFinite(sample.MagnitudeSquared)),
            RealStream real => Array.TrueForAll(real.Samples, float.IsFinite),
            _ => true,
        };
        return finite ? Spectrum : throw new Drivers.WrongAnswerException("a sample of the answer is not a finite number");
    }

    private void Segments(Func<double, int> segmentAt) =>
        (_latest, _segmentAt) = (null, rate => segmentAt(rate) is >= 4 and <= 1 << 22 and var length
        ? length
        : throw new InputException("the resolution of a spectrum must give segments of 4 to 4194304 samples"));

    // A band out of sight would read as perfectly clean.
    private double Sampled(string frequency) => ParseHertz(frequency) is var hertz && Math.Abs(hertz) < Spectrum.SampleRateHz / 2
        ? hertz
        : throw new InputException($"{frequency} lies outside the sampled band of ±{Spectrum.SampleRateHz / 2} Hz");

    private void Share(string name, Limit limit, double lowHz, double highHz, bool outside)
    {
        if (lowHz >= highHz)
        {
            throw new InputException("a band runs from its lower edge to its upper one");
        }

        bench.MeasurePowerRatio(name, limit, Judged().Measure(part => (outside
            ? part.BandPower(double.NegativeInfinity, lowHz) + part.BandPower(highHz, double.PositiveInfinity)
            : part.BandPower(lowHz, highHz)) / part.TotalPower));
    }
}
