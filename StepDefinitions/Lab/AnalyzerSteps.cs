using TestBench.Drivers;
using TestBench.Drivers.Scpi;

namespace TestBench.StepDefinitions.Lab;

/// <summary>Absolute and adjacent-channel power, from the rig's spectrum analyzer.</summary>
[Binding]
internal sealed class AnalyzerSteps(Bench bench)
{
    [When($"the analyzer sweeps {Number} kHz at {Number} Hz resolution while the device runs {FunctionName}{WithSettings}")]
    public void Sweep(double span, double resolution, string function, string settings)
    {
        // With 1001 points, a narrower filter would leave gaps between them, in which a carrier could hide.
        if (span <= 0 || resolution < span)
        {
            throw new InputException("the span must be above 0, and the resolution at least a thousandth of it");
        }

        var transmitter = bench.Function(function, settings);
        bench.Do(trial =>
        {
            var call = transmitter.With(trial.Signal);
            var route = bench.Device.SweepRoute(call);
            bench.Record.Called(call, route);
            trial.Note(new AnalyzerSweep(bench.Device.Sweep(call, 1e3 * span, resolution, bench.Run.Cancellation), route));
        });

        var trace = bench.Trial.Noted<AnalyzerSweep>().Trace;
        float[] offsetsKHz = [.. trace.LevelsDbm.Select((_, point) => (float)(trace.OffsetHz(point) / 1e3))];
        bench.Record.Plot(new Plot($"Analyzer trace, {resolution} Hz resolution", "Offset from the carrier (kHz)", "Level (dBm)",
            [new Series("device", SeriesStyle.Line, offsetsKHz, [.. trace.LevelsDbm.Select(dbm => (float)dbm)])]));
    }

    [Then($"the power in its {Number} kHz channel is {Bounds} dBm")]
    public void ChannelPower(double width, Limit limit) =>
        Measure("channel power", "dBm", limit, trace => PowerDbm(trace, 0, width));

    [Then($"the power in the {Number} kHz channel {Number} kHz away is {Bounds} dBc")]
    public void AdjacentPower(double width, double offset, Limit limit) => Measure(
        $"power {offset} kHz away", "dBc", limit, trace => PowerDbm(trace, offset, width) - PowerDbm(trace, 0, width));

    private static double PowerDbm(SpectrumTrace trace, double offsetKHz, double widthKHz) =>
        trace.Covers(1e3 * offsetKHz, 1e3 * widthKHz)
            ? trace.ChannelPowerDbm(1e3 * offsetKHz, 1e3 * widthKHz)
            : throw new InputException($"the sweep does not cover a channel of {widthKHz} kHz at {offsetKHz} kHz");

    // The rig states one uncertainty of level. It overstates that of a ratio, which errs on the safe side.
    private void Measure(string name, string unit, Limit limit, Func<SpectrumTrace, double> read)
    {
        var worst = bench.Trials.Select(trial => trial.Noted<AnalyzerSweep>()).MinBy(sweep => limit.Margin(read(sweep.Trace)))!;
        double value = read(worst.Trace);
        bench.Record.Measure(name, value, unit, limit, Uncertainty.Expanded(value, worst.Route.LevelUncertaintyDb));
    }

    private sealed record AnalyzerSweep(SpectrumTrace Trace, Route Route);
}
