using TestBench.Drivers;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Routing;
using TestBench.Engine.Dsp;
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

internal sealed record SpectralPoint(double Hertz, double LevelDbm);

/// <summary>A transmitter that stays keyed, as the rig's analyzer or SDR sees it.</summary>
internal sealed class KeyedTransmitter
{
    private const double UsualSpanHz = 1e6;
    private const double NarrowestSpanHz = 10e3;
    private const double LeastSignalOverFloorDb = 30;
    private const double LeastSignalOverEdgeDb = 20;
    private const double MostChangeDb = 2;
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
        _instrument = chosen is not null
            ? workbench.Named<IRfInstrument>(chosen.Name, "measure a transmitter")
            : workbench.Only<IRfInstrument>("spectrum analyzer or SDR", role => hasAnalyzer ? role is ISpectrumMeter : role is ISignalCapture);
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
        return new SignalTrace(roundedHz, _instrument.Use((_, stop) => _meter.Trace(roundedHz, wholeSpanHz, filterHz, stop), _cancel));
    }

    /// <summary>Finds the signal, and zooms in until it fills about a third of the span.</summary>
    public SignalTrace Find()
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
        var traces = Enumerable.Range(0, (int)parts).Select(part => Sweep(fromHz + ((part + 0.5) * spanHz), spanHz, resolutionHz));
        return [.. traces.SelectMany(trace => trace.Points)];
    }

    private SignalTrace RequireSignal(SignalTrace trace)
    {
        string place = $"within {BenchWork.InWords(SpanHz / 2)} of {BenchWork.InWords(CarrierHz)}";
        const string Wider = "for a wider signal, add 'Given the signal is looked for within 20 MHz'";
        if (trace.PeakDbm < trace.FloorDbm + LeastSignalOverFloorDb)
        {
            throw new BenchException(
                $"{_instrument.Name} sees no signal {place}; check that the device is keyed on that carrier, and the cable; {Wider}");
        }

        return trace.PeakDbm >= trace.EdgeDbm + LeastSignalOverEdgeDb
            ? trace
            : throw new BenchException($"the signal does not lie wholly {place}; {Wider}");
    }
}

/// <summary>One sweep, and the figures of the signal in it.</summary>
internal sealed class SignalTrace(double centreHz, SpectrumTrace trace)
{
    private const double NoiseMarginDb = 10;

    public double CentreHz => centreHz;

    public double SpanHz => trace.SpanHz;

    public SpectrumTrace Trace => trace;

    public IEnumerable<SpectralPoint> Points => trace.LevelsDbm.Select((dbm, n) => new SpectralPoint(centreHz + trace.OffsetHz(n), dbm));

    public double PeakDbm => trace.LevelsDbm.Max();

    public double EdgeDbm => Math.Max(trace.LevelsDbm[0], trace.LevelsDbm[^1]);

    /// <summary>The level below which a tenth of the trace lies.</summary>
    public double FloorDbm { get; } = trace.LevelsDbm.Order().ElementAt(trace.LevelsDbm.Length / 10);

    public double PowerDbm => trace.ChannelPowerDbm(0, trace.SpanHz);

    /// <summary>How much of <see cref="PowerDbm"/> may be noise.</summary>
    public double NoiseShareDb => Decibels.FromPower(Powers(cleaned: false).Sum() / Powers(cleaned: true).Sum());

    public double CentreOfPowerHz
    {
        get
        {
            double[] powers = Powers(cleaned: true);
            return centreHz + (powers.Select((power, point) => power * trace.OffsetHz(point)).Sum() / powers.Sum());
        }
    }

    /// <param name="cleaned">Leaves out the points that are mostly noise.</param>
    public double OccupiedHz(bool cleaned, double share = 0.99)
    {
        double[] powers = Powers(cleaned);
        double outside = powers.Sum() * (1 - share) / 2;
        double PointsHolding(IEnumerable<double> fromEdge)
        {
            double left = outside;
            double points = 0;
            foreach (double power in fromEdge.TakeWhile(_ => left > 0))
            {
                points += Math.Min(1, left / power);
                left -= power;
            }

            return points;
        }

        return (powers.Length - PointsHolding(powers) - PointsHolding(Enumerable.Reverse(powers))) * trace.StepHz;
    }

    private double[] Powers(bool cleaned) =>
        Array.ConvertAll(trace.LevelsDbm, dbm => cleaned && dbm < FloorDbm + NoiseMarginDb ? 0 : Decibels.ToPower(dbm));
}
