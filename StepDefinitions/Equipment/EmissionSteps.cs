using TestBench.Engine.Measurements;
using TestBench.StepDefinitions.Equipment.Blocks;
using static TestBench.StepDefinitions.Equipment.Blocks.BenchWork;

namespace TestBench.StepDefinitions.Equipment;

/// <summary>What a keyed transmitter sends besides its signal. That must be there before and after each measurement.</summary>
[Binding]
internal sealed class EmissionSteps(Bench bench)
{
    private const int HighestHarmonic = 20;
    private const int ResolutionsInChannel = 20;
    private const double ReachBeyondMask = 1.25;

    [Then($"harmonics {Number} to {Number} are at most {Number} (dBm|dBc)")]
    public void Harmonics(int first, int last, double level, string unit)
    {
        Guard.That(first >= 2 && first <= last && last <= HighestHarmonic, $"harmonics run upwards, from 2 to {HighestHarmonic}");
        MeasureEmissions(unit, (transmitter, signal) =>
        {
            Figure Harmonic(int order)
            {
                double spanHz = Math.Min(order * signal.SpanHz, transmitter.WidestSpanHz);
                var trace = transmitter.Sweep(order * signal.CentreOfPowerHz, spanHz);
                double measured = trace.PowerDbm - Zero(unit, signal);
                return transmitter.Emission($"harmonic {order}", unit, level, measured, trace.IsNoise());
            }

            return new Findings([.. Enumerable.Range(first, last - first + 1).Select(Harmonic)]);
        });
    }

    [Then($"the adjacent-channel power in {Number} kHz, {Number} kHz to either side, is at most {Number} (dBc|dBm)")]
    public void AdjacentChannels(double width, double spacing, double level, string unit)
    {
        Guard.That(width > 0 && spacing > width / 2, "an adjacent channel has a width, and does not hold the carrier");
        double widthHz = 1e3 * width;
        double resolutionHz = KeyedTransmitter.ResolutionBelow(widthHz / ResolutionsInChannel);
        MeasureEmissions(unit, (transmitter, signal) =>
        {
            Figure Side(string side, double offsetHz)
            {
                var trace = transmitter.Sweep(transmitter.CarrierHz + offsetHz, widthHz, resolutionHz);
                string name = $"power in {width} kHz, {spacing} kHz {side}";
                return transmitter.Emission(name, unit, level, trace.PowerDbm - Zero(unit, signal), isNoise: false);
            }

            return new Findings(Side("below", -1e3 * spacing), Side("above", 1e3 * spacing));
        });
    }

    /// <summary>The columns are "offset", with its unit in each cell, and "limit (dB)", relative to the output power.</summary>
    [Then($"the emission in {Number} Hz stays under this mask:")]
    public void UnderMask(double resolution, Table table)
    {
        Guard.Positive(resolution, "resolution");
        bench.WarnOfOtherColumns(table, "offset", "limit (dB)");
        var mask = new SpectrumMask(table.Rows.Select(row => (ParseHertz(row.Cell("offset")), row.Number("limit (dB)"))));
        Guard.That(mask.ReachHz >= 3 * resolution, $"a resolution of {resolution} Hz is too coarse for this mask");
        MeasureEmissions("dBc", (transmitter, signal) =>
        {
            double carrierHz = transmitter.CarrierHz;
            double reachHz = ReachBeyondMask * mask.ReachHz;
            var points = transmitter.Scan(carrierHz - reachHz, carrierHz + reachHz, resolution)
                .ConvertAll(point => new SpectralPoint(point.Hertz - carrierHz, point.LevelDbm - signal.PowerDbm));
            double MarginDb(SpectralPoint point) => mask.LimitDb(point.Hertz) - point.LevelDbm;
            var worst = points.MinBy(MarginDb)!;
            var marginDb = new Estimate(MarginDb(worst), transmitter.Path.LevelUncertaintyDb);
            var reading = Reading.Of(marginDb, $"least at {worst.Hertz:0} Hz");
            string title = $"Emission mask at {InWords(carrierHz)}";
            var plot = Draw(title, "Offset (kHz)", $"Level in {InWords(resolution)} (dBc)", 1e3, points, mask.LimitDb);
            string name = $"margin below the mask, in {InWords(resolution)}";
            return new Findings(new Figure(name, "dB", Limit.AtLeast(0), reading)) { Plots = [plot] };
        });
    }

    [Then($"spurious emissions from {Number} MHz to {Number} MHz, more than {Number} kHz from the carrier, "
        + $"are at most {Number} (dBm|dBc) in {Number} kHz")]
    public void Spurious(double low, double high, double distance, double level, string unit, double resolution)
    {
        Guard.That(low > 0 && low < high, "a band runs from its lower edge to its upper one");
        Guard.That(resolution > 0 && distance >= 3 * resolution, "keep at least three resolutions away from the carrier");
        MeasureEmissions(unit, (transmitter, signal) =>
        {
            bool IsJudged(double hertz) => Math.Abs(hertz - transmitter.CarrierHz) > 1e3 * distance;
            var points = transmitter.Scan(1e6 * low, 1e6 * high, 1e3 * resolution)
                .ConvertAll(point => point with { LevelDbm = point.LevelDbm - Zero(unit, signal) });
            var judged = points.FindAll(point => IsJudged(point.Hertz));
            Guard.That(judged.Count > 0, "all of that band lies too near the carrier");
            var worst = judged.MaxBy(point => point.LevelDbm)!;
            bool isNoise = worst.LevelDbm < judged.Min(point => point.LevelDbm) + 3;
            string name = $"highest spurious emission in {resolution} kHz, {low} to {high} MHz, over {distance} kHz off";
            var figure = transmitter.Emission(name, unit, level, worst.LevelDbm, isNoise);
            figure = isNoise ? figure : figure with { Reading = figure.Reading with { Detail = $"at {InWords(worst.Hertz)}" } };
            string title = $"Spurious emissions from {low} to {high} MHz, keyed at {InWords(transmitter.CarrierHz)}";
            var plot = Draw(title, "Frequency (MHz)", $"Level in {resolution} kHz ({unit})", 1e6, judged, _ => level);
            return new Findings(figure) { Plots = [plot] };
        });
    }

    private static double Zero(string unit, SignalTrace signal) => unit == "dBc" ? signal.PowerDbm : 0;

    private static Plot Draw(
        string title, string xLabel, string yLabel, double hertzPerUnit, List<SpectralPoint> points, Func<double, double> limitAt)
    {
        var peaks = TransmitterWork.Peaks(points);
        float[] axis = Array.ConvertAll(peaks, point => (float)(point.Hertz / hertzPerUnit));
        float[] levels = Array.ConvertAll(peaks, point => (float)Math.Round(point.LevelDbm, 2));
        float[] limits = [.. peaks.Select(point => (float)limitAt(point.Hertz)).Select(GapIfEndless)];
        Series[] series = [new("device", SeriesStyle.Line, axis, levels), new("limit", SeriesStyle.LimitLine, axis, limits)];
        return new Plot(title, xLabel, yLabel, series);
    }

    private static float GapIfEndless(float limitDb) => float.IsFinite(limitDb) ? limitDb : float.NaN;

    private void MeasureEmissions(string unit, Func<KeyedTransmitter, SignalTrace, Findings> measure) =>
        bench.MeasureTransmitter(transmitter =>
        {
            if (unit == "dBm")
            {
                transmitter.RequireLevels();
            }

            var signal = transmitter.Find();
            var findings = measure(transmitter, signal);
            transmitter.RequireStillKeyed(signal);
            return findings;
        });
}
