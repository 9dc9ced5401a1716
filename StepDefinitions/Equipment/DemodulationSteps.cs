using TestBench.Drivers;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Routing;
using TestBench.Engine.Captures;
using TestBench.Engine.SignalFiles;
using TestBench.Runner.Execution;
using TestBench.StepDefinitions.Equipment.Blocks;
using CaptureFigure = TestBench.Engine.Captures.Figure;
using InputKind = TestBench.Engine.Captures.InputKind;

namespace TestBench.StepDefinitions.Equipment;

/// <summary>The modulation quality of a signal whose bits are unknown, from an SDR or from a capture file.</summary>
[Binding]
internal sealed class DemodulationSteps(Bench bench)
{
    private const string As = @"demodulated as ([\w-]+)(?: at (\S+ ?[kM]?Bd))?(?: through (\S+))?";
    private const double UnknownReferencePpm = 50;

    [Given($"the capture's carrier is {Number} MHz, and its recorder is good to {Number} ppm")]
    public void StateRecorder(double carrier, double uncertainty)
    {
        Guard.That(carrier > 0 && uncertainty >= 0, "a carrier lies above 0, and an uncertainty is not negative");
        bench.State(new Recorder(1e6 * carrier, uncertainty), "demodulates a capture");
    }

    [When($"{Number} s of the signal (?:is|are) {As}")]
    [Then($"{Number} s of the signal (?:is|are) {As}")]
    public void Live(double time, string modulation, string rate, string filter)
    {
        BenchWork.Duration(time);
        var settings = SettingsOf(modulation, rate, filter);
        var chosen = bench.FindSetUp<ChosenMeter>();
        Demodulate((trial, scope) =>
        {
            var workbench = scope.Equipment.Workbench;
            var sdr = workbench.All<ISignalCapture>().FirstOrDefault(each => each.Name == chosen?.Name)
                ?? workbench.Only<ISignalCapture>("SDR (soapy or rtl-tcp)");
            var path = sdr.Role.Path;
            double carrierHz = path.CarrierHz!.Value;
            var signal = sdr.Use((role, stop) => new SdrMeter(role).Capture(carrierHz, time, stop), trial.Cancellation);
            scope.UsedRf(sdr, "demodulate", transmits: false);
            scope.Condition("capture", $"{time} s");
            var told = settings with { OffsetHz = 0, ReferenceUncertaintyPpm = path.ReferenceUncertaintyPpm };
            return Analyse(CapturedSignal.Of(signal) with { CentreHz = carrierHz }, told, carrierHz, scope);
        });
        if (chosen is not null)
        {
            bench.TakeUp<ChosenMeter>();
        }
    }

    [When($"the capture {Quoted} is {As}")]
    public void FromFile(string name, string modulation, string rate, string filter)
    {
        var capture = Recordings.Open(bench, name);
        var recorder = bench.TakeUp<Recorder>();
        double? carrierHz = recorder?.CarrierHz ?? capture.CentreHz;
        var settings = SettingsOf(modulation, rate, filter) with
        {
            OffsetHz = recorder?.CarrierHz - capture.CentreHz,
            ReferenceUncertaintyPpm = recorder?.UncertaintyPpm ?? UnknownReferencePpm,
        };
        Demodulate((_, scope) =>
        {
            scope.Recorder.Called(RouteRecord.CaptureFile, "", new Route(name, Simulated: false, Digital: false));
            scope.Condition("capture", Recordings.Describe(name, capture));
            scope.Condition("recorder good to", $"{settings.ReferenceUncertaintyPpm} ppm");
            scope.Recorder.Circumstances.AddRemark($"The capture \"{name}\" was recorded earlier, not measured in this run.");
            if (carrierHz is { } known)
            {
                scope.Tuned(known);
            }

            return Analyse(capture with { CentreHz = capture.CentreHz ?? carrierHz }, settings, carrierHz, scope);
        });
    }

    [Then($"its deviation is {Bounds} Hz")]
    public void Deviation(Limit limit) => Judge("deviation", "deviation", "Hz", limit);

    [Then($"its (modulation fidelity|FSK error|EVM) is {Bounds} %")]
    public void Error(string figure, Limit limit) =>
        Judge(figure == "EVM" ? CaptureFigure.Evm : "fidelity", figure, "%", limit, Limit.Between(0, 100));

    [Then($"its symbol rate error is {Bounds} ppm")]
    public void SymbolRate(Limit limit) =>
        Judge(CaptureFigure.SymbolRateError, "symbol rate error", "ppm", TransmitterWork.EitherSign(limit));

    [Then($"its frequency error is {Bounds} (Hz|ppm)")]
    public void FrequencyError(Limit limit, string unit) =>
        bench.Judge.Worst("frequency error", unit, TransmitterWork.EitherSign(limit), trial =>
        {
            var signal = trial.Observations.Get<Demodulated>();
            double carrierHz = signal.CarrierHz ?? throw new InputException(Recorder.WhenMissing);
            var errorHz = signal.Figure(CaptureFigure.FrequencyError, "frequency error");
            return Reading.Of(unit == "Hz" ? errorHz : errorHz * (1e6 / carrierHz));
        });

    private static AnalyserSettings SettingsOf(string modulation, string rate, string filter)
    {
        var format = ModulationFormat.Named(modulation);
        double symbolRateHz = (rate.Length > 0 ? Engine.Text.Numbers.ParseQuantity(rate, "Bd") : format.SymbolRateHz)
            ?? throw new InputException($"{modulation} needs its symbol rate; add 'at 4800 Bd'");
        Guard.Positive(symbolRateHz, "symbol rate");
        return new AnalyserSettings(format, InputKind.Iq, symbolRateHz) { Filter = filter.Length > 0 ? filter : null };
    }

    private static Demodulated Analyse(CapturedSignal capture, AnalyserSettings settings, double? carrierHz, ScenarioScope scope)
    {
        var analysis = CaptureAnalyser.Analyse(capture, settings);
        if (analysis.Warnings.FirstOrDefault(warning => warning.Contains("clipped", StringComparison.Ordinal)) is { } clipping)
        {
            throw new BenchException($"the capture cannot be judged: {clipping}");
        }

        if (analysis.Refusal is { } refusal)
        {
            throw new BenchException($"no {settings.Format.Name} signal of {settings.SymbolRateHz} Bd was found: "
                + $"{refusal.Reason}; check the cable and the test mode");
        }

        string filters = string.Join("; ", analysis.Filters);
        scope.Condition("demodulated as", $"{settings.Format.Name} at {settings.SymbolRateHz} Bd through {filters}");
        foreach (string warning in analysis.Warnings)
        {
            scope.Recorder.Circumstances.AddRemark($"Of the capture: {warning}.");
        }

        return new Demodulated(analysis, settings.Format.Name, carrierHz);
    }

    private void Demodulate(Func<Trial, ScenarioScope, Demodulated> work)
    {
        bench.Observe(work, Role.Measurement);
        bench.Report.Plot(trial => SignalPlots.Eye("Eye diagram", trial.Observations.Get<Demodulated>().Analysis.Example!.Eye()));
    }

    private void Judge(string key, string name, string unit, Limit limit, Limit? possible = null) =>
        bench.Judge.Worst(name, unit, limit, trial =>
            Reading.Of(trial.Observations.Get<Demodulated>().Figure(key, name)) with { Possible = possible });

    private sealed record Recorder(double CarrierHz, double UncertaintyPpm) : IFact
    {
        public static string WhenMissing =>
            "the file states no carrier; add 'Given the capture's carrier is 851 MHz, and its recorder is good to 1 ppm'";
    }

    private sealed record Demodulated(CaptureAnalysis Analysis, string Modulation, double? CarrierHz) : IFact
    {
        public static string WhenMissing => "no When step has demodulated a signal";

        public Engine.Measurements.Estimate Figure(string key, string name) =>
            Analysis.Figures.FirstOrDefault(figure => figure.Name == key)?.Estimate
            ?? throw new InputException(string.Join("; ", [$"this {Modulation} signal gives no {name}", .. Analysis.Warnings]));
    }
}
