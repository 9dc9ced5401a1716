using TestBench.Drivers;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Routing;
using TestBench.Runner.Execution;

namespace TestBench.StepDefinitions.Equipment.Blocks;

internal sealed record ChosenMeter(string Name) : IFact
{
    public static string WhenMissing => "no Given step has named the instrument that measures the transmitter";
}

internal sealed record SearchSpan(double Hertz) : IFact
{
    public static string WhenMissing => "no Given step has stated the span in which the signal is looked for";
}

/// <summary>A transmitter that stays keyed, as the rig's analyzer or SDR sees it.</summary>
internal sealed class KeyedTransmitter
{
    private const double UsualSpanHz = 1e6;
    private const double NarrowestSpanHz = 10e3;
    private const double LeastSignalOverFloorDb = 30;
    private const double LeastSignalOverEdgeDb = 20;
    private const double MostChangeDb = 2;
    private const double MostOffCarrierPpm = 25;
    private const int ResolutionsInSpan = 100;
    private const int ResolutionsInScan = 500;
    private const int MostSweepsInScan = 2000;

    private readonly Handle<IRfInstrument> _instrument;
    private readonly ISpectrumMeter _meter;
    private readonly CancellationToken _cancel;

    public KeyedTransmitter(ScenarioScope scope, ChosenMeter? chosen, SearchSpan? span)
    {
        var workbench = scope.Equipment.Workbench;
        bool hasAnalyzer = workbench.All<ISpectrumMeter>().Any();
        bool IsUsual(IRfInstrument role) => hasAnalyzer ? role is ISpectrumMeter : role is ISignalCapture;
        _instrument = chosen is not null
            ? workbench.Named<IRfInstrument>(chosen.Name, "measure a transmitter")
            : workbench.Only<IRfInstrument>("spectrum analyzer or SDR", IsUsual);
        _meter = _instrument.Role switch
        {
            ISpectrumMeter analyzer => analyzer,
            ISignalCapture sdr => new SdrMeter(sdr),
            _ => throw new InputException($"\"{_instrument.Name}\" cannot measure a transmitter"),
        };
        _cancel = scope.Run.Cancellation;
        SpanHz = span?.Hertz ?? Math.Min(UsualSpanHz, _meter.WidestSpanHz);
        _instrument.Reach(_cancel);
        scope.UsedRf(_instrument, "transmitter", transmits: false);
        scope.Condition("signal looked for within", BenchWork.InWords(SpanHz));
    }

    public RfPath Path => _meter.Path;

    public double CarrierHz => Path.CarrierHz!.Value;

    public double SpanHz { get; }

    public double WidestSpanHz => _meter.WidestSpanHz;

    /// <summary>The widest of 1, 3, 10, 30 Hz and so on that is no wider than this. Every analyzer has those.</summary>
    public static double ResolutionBelow(double hertz)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(hertz) + 1e-9));
        return hertz >= 3 * decade ? 3 * decade : decade;
    }

    public void RequireLevels()
    {
        if (!_meter.GivesLevels)
        {
            throw new NotTestedException($"{_instrument.Name} gives no absolute level until the rig states its 'fullScale'");
        }
    }

    public SignalTrace Sweep(double centreHz, double spanHz, double? resolutionHz = null)
    {
        double roundedHz = Math.Round(centreHz);
        double wholeSpanHz = Math.Floor(spanHz);
        double filterHz = resolutionHz ?? ResolutionBelow(Math.Min(3e6, spanHz / ResolutionsInSpan));
        var trace = _instrument.Use((_, stop) => _meter.Trace(roundedHz, wholeSpanHz, filterHz, stop), _cancel);
        return new SignalTrace(roundedHz, trace);
    }

    /// <summary>The signal, which must be on the bench's carrier: figures of another channel would bear the wrong name.</summary>
    public SignalTrace Find()
    {
        var signal = FindAnywhere();
        double doubtHz = 1e-6 * (MostOffCarrierPpm + Path.ReferenceUncertaintyPpm) * CarrierHz;
        double foundHz = Math.Round(signal.CentreOfPowerHz);
        return Math.Abs(foundHz - CarrierHz) <= doubtHz + (signal.OccupiedHz(cleaned: true) / 2)
            ? signal
            : throw new WrongAnswerException(
                $"the device transmits at {BenchWork.InWords(foundHz)}, and the bench is at {BenchWork.InWords(CarrierHz)}");
    }

    /// <summary>Finds the signal, and zooms in until it fills about a third of the span.</summary>
    public SignalTrace FindAnywhere()
    {
        var trace = RequireSignal(Sweep(CarrierHz, SpanHz));
        while (Math.Max(NarrowestSpanHz, 3 * trace.OccupiedHz(cleaned: true)) is var spanHz && spanHz < trace.SpanHz / 2)
        {
            trace = RequireSignal(Sweep(trace.CentreOfPowerHz, spanHz));
        }

        return trace;
    }

    /// <summary>Sweeps the signal once more. An emission that was measured while it was gone would read as clean.</summary>
    public SignalTrace RequireStillKeyed(SignalTrace signal)
    {
        var again = Sweep(signal.CentreHz, signal.SpanHz);
        double changeDb = again.PowerDbm - signal.PowerDbm;
        return Math.Abs(changeDb) <= MostChangeDb
            ? again
            : throw new BenchException(
                $"the signal changed by {changeDb:0.0} dB while it was measured; the device must transmit steadily throughout");
    }

    /// <summary>Sweeps a band in parts, with points no further apart than half the resolution.</summary>
    public List<SpectralPoint> Scan(double fromHz, double toHz, double resolutionHz)
    {
        double parts = Math.Ceiling((toHz - fromHz) / Math.Min(WidestSpanHz, ResolutionsInScan * resolutionHz));
        Guard.That(parts <= MostSweepsInScan, $"this takes {parts} sweeps; use a wider resolution, or a narrower band");
        double spanHz = (toHz - fromHz) / parts;
        var centres = Enumerable.Range(0, (int)parts).Select(part => fromHz + ((part + 0.5) * spanHz));
        return [.. centres.SelectMany(centreHz => Sweep(centreHz, spanHz, resolutionHz).Points)];
    }

    private SignalTrace RequireSignal(SignalTrace trace)
    {
        string place = $"within {BenchWork.InWords(SpanHz / 2)} of {BenchWork.InWords(CarrierHz)}";
        const string Wider = "for a wider signal, add 'Given the signal is looked for within 20 MHz'";
        if (trace.PeakDbm < trace.FloorDbm + LeastSignalOverFloorDb)
        {
            throw new BenchException(
                $"{_instrument.Name} sees no signal {place}; check the cable, and that the device is keyed there; {Wider}");
        }

        return trace.PeakDbm >= trace.EdgeDbm + LeastSignalOverEdgeDb
            ? trace
            : throw new BenchException($"the signal does not lie wholly {place}; {Wider}");
    }
}
