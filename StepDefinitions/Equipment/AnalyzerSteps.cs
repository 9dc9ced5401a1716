using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Routing;
using TestBench.Engine.Measurements;

namespace TestBench.StepDefinitions.Equipment;

/// <summary>Absolute and adjacent-channel power, from the rig's spectrum analyzer.</summary>
[Binding]
internal sealed class AnalyzerSteps(Bench bench)
{
    private const int FewestResolutionsInChannel = 5;

    [When($"the analyzer sweeps {Number} kHz at {Number} Hz resolution while the device runs {FunctionName}{WithSettings}")]
    public void Sweep(double span, double resolution, string function, string settings)
    {
        // With 1001 points, a narrower filter would leave gaps between them, in which a carrier could hide.
        double spanHz = 1e3 * span;
        Guard.That(
            spanHz > 0 && resolution >= spanHz / 1000, "the span must be above 0, and the resolution at least a thousandth of it");

        var transmitter = bench.Bind(function, settings);
        bench.Observe(role: Role.Call, work: (trial, scope) =>
        {
            var call = transmitter.On(trial.Stimulus.Signal);
            var route = scope.Equipment.SweepRoute(call);
            scope.Recorder.Called(call, route);
            scope.Recorder.Circumstances.AddCondition("span", $"{span} kHz");
            scope.Recorder.Circumstances.AddCondition("resolution", $"{resolution} Hz");
            var trace = scope.Equipment.Sweep(call, spanHz, resolution, trial.Cancellation);
            scope.Recorder.Circumstances.AddCondition("sweep time", $"{trace.SweepTime.TotalSeconds:0.###} s");
            return new AnalyzerSweep(trace, route);
        });
        bench.Report.Plot(trial => Draw(trial.Observations.Get<AnalyzerSweep>().Trace, resolution));
    }

    [Then($"the power in its {Number} kHz channel is {Bounds} dBm")]
    public void ChannelPower(double width, Limit limit) =>
        Judge("channel power", "dBm", limit, width, trace => PowerDbm(trace, 0, width));

    [Then($"the power in the {Number} kHz channel {Number} kHz away is {Bounds} dBc")]
    public void AdjacentPower(double width, double offset, Limit limit) =>
        Judge($"power {offset} kHz away", "dBc", limit, width, trace => PowerDbm(trace, offset, width) - PowerDbm(trace, 0, width));

    private static double PowerDbm(SpectrumTrace trace, double offsetKhz, double widthKhz)
    {
        double offsetHz = 1e3 * offsetKhz;
        double widthHz = 1e3 * widthKhz;
        Guard.That(trace.Covers(offsetHz, widthHz), $"the sweep does not cover a channel of {widthKhz} kHz at {offsetKhz} kHz");
        Guard.That(
            widthHz >= FewestResolutionsInChannel * trace.ResolutionHz,
            $"a resolution of {trace.ResolutionHz} Hz is too coarse for a channel of {widthKhz} kHz; "
            + $"sweep with at most {widthHz / FewestResolutionsInChannel} Hz");
        return trace.ChannelPowerDbm(offsetHz, widthHz);
    }

    private static Plot Draw(SpectrumTrace trace, double resolutionHz)
    {
        float[] offsetsKhz = [.. trace.LevelsDbm.Select((_, point) => (float)(trace.OffsetHz(point) / 1e3))];
        var levels = new Series("device", SeriesStyle.Line, offsetsKhz, [.. trace.LevelsDbm.Select(dbm => (float)dbm)]);
        return new Plot($"Analyzer trace, {resolutionHz} Hz resolution", "Offset from the carrier (kHz)", "Level (dBm)", [levels]);
    }

    // The rig states one uncertainty of level. It overstates that of a ratio, which errs on the safe side.
    private void Judge(string name, string unit, Limit limit, double widthKhz, Func<SpectrumTrace, double> read) =>
        bench.Judge.Worst(name, unit, limit, trial =>
        {
            var sweep = trial.Observations.Get<AnalyzerSweep>();
            var level = new Estimate(read(sweep.Trace), sweep.Route.LevelUncertaintyDb);
            return Reading.Of(level.Widened(sweep.Trace.SpillDb(1e3 * widthKhz)));
        });

    private sealed record AnalyzerSweep(SpectrumTrace Trace, Route Route) : IFact
    {
        public static string WhenMissing => "no When step has had the analyzer sweep";
    }
}
