using System.Runtime.InteropServices;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Transports;
using TestBench.Drivers.Transports.Visa;

namespace TestBench.Drivers.Instruments.Scpi;

/// <summary>A swept spectrum analyzer, through the commands that Keysight's X series and R&amp;S's FS series share.</summary>
internal sealed class ScpiAnalyzer(RigValue entry) : Instrument, ISpectrumMeter
{
    private const int Points = SpectrumTrace.Points;
    private const double UsualSweepSeconds = 0.5;
    private const double SweepTimeTolerance = 0.05;
    private const int MostAverages = 10_000;

    private readonly InstrumentEndpoint _endpoint = VisaAddress.From(entry);
    private readonly double _referenceLevelDbm = entry["referenceLevel"]?.Quantity(-150, 50, "dBm") ?? 0;
    private readonly TimeSpan? _statedSweepTime = entry["sweepTime"]?.Duration();
    private readonly TimeSpan _delay = entry["delay"]?.Duration() ?? TimeSpan.FromMilliseconds(200);
    private ScpiSession? _session;
    private AnalyzerDialect? _dialect =
        Array.Find(AnalyzerDialect.All, dialect => dialect.Name == entry["dialect"]?.Choice(AnalyzerDialect.Names));

    public static Driver Driver { get; } = new(
        "scpi-analyzer",
        "A spectrum analyzer, for traces and channel power.",
        [
            .. VisaAddress.Settings,
            new("dialect", "Default: by the instrument's identity.") { Choices = AnalyzerDialect.Names },
            RfPath.Frequency,
            .. RfPath.Settings,
            new("referenceLevel", "The highest level expected at the analyzer's input. Default 0 dBm."),
            new("sweepTime", "Default 500 ms, or what the span and resolution take."),
            new("delay", "The time that the device needs to come on the air. Default 200 ms."),
        ],
        (entry, _) => new ScpiAnalyzer(entry));

    public RfPath Path { get; } = new(entry, defaultReferencePpm: 2);

    public override bool HasHungUp => _session?.HasHungUp == true;

    public override string Resource => _endpoint.Name;

    public bool GivesLevels => true;

    public double WidestSpanHz => double.PositiveInfinity;

    private AnalyzerDialect Dialect => _dialect ?? throw new InvalidOperationException("The analyzer is not open.");

    private ScpiSession Session => _session ?? throw new InvalidOperationException("The analyzer is not open.");

    public IEnumerable<Condition> Conditions(bool transmits) =>
        [new("reference level", $"{_referenceLevelDbm} dBm"), new("detector", "RMS")];

    public override string Open(CancellationToken cancel)
    {
        _session = new ScpiSession(_endpoint, cancel);
        string identity = _session.Identify(cancel);
        _dialect ??= AnalyzerDialect.Of(identity);
        return identity;
    }

    /// <summary>
    /// Takes one sweep, all of it while <paramref name="transmit"/> runs. What is left of the transmission is cancelled.
    /// </summary>
    public SpectrumTrace Sweep(double spanHz, double resolutionHz, Action<CancellationToken> transmit, CancellationToken cancel)
    {
        Configure(Path.CarrierHz!.Value, spanHz, resolutionHz, cancel);
        var sweepTime = SetSweepTime(_statedSweepTime?.TotalSeconds, cancel);
        using var swept = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        Background.Beside(
            stop =>
            {
                using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, swept.Token);
                try
                {
                    transmit(either.Token);
                }
                catch (OperationCanceledException) when (swept.IsCancellationRequested)
                {
                    // The sweep is over.
                }
            },
            (sending, stop) =>
            {
                Deadline.Sleep(_delay, stop);
                Session.SetUp(["INIT:IMM"], stop, sweepTime);
                bool ended = sending.IsCompletedSuccessfully;
                swept.Cancel();
                return ended
                    ? throw new BenchException("the transmission ended before the sweep; send more data, or shorten 'sweepTime'")
                    : 0;
            },
            cancel);
        cancel.ThrowIfCancellationRequested();
        return ReadTrace(Path.CarrierHz.Value, spanHz, resolutionHz, cancel) with { SweepTime = sweepTime };
    }

    public SpectrumTrace Trace(double centreHz, double spanHz, double resolutionHz, CancellationToken cancel)
    {
        Configure(centreHz, spanHz, resolutionHz, cancel);
        var sweepTime = SetSweepTime(_statedSweepTime?.TotalSeconds, cancel);
        Session.SetUp(["INIT:IMM"], cancel, sweepTime);
        return ReadTrace(centreHz, spanHz, resolutionHz, cancel) with { SweepTime = sweepTime };
    }

    /// <summary>The highest level of each point over several sweeps, for a signal that comes in bursts.</summary>
    /// <param name="seconds">Of one sweep. The rig's <c>sweepTime</c> is not used, lest it average the gaps in.</param>
    public SpectrumTrace MaxHold(
        double centreHz, double spanHz, double resolutionHz, double seconds, int sweeps, CancellationToken cancel)
    {
        Configure(centreHz, spanHz, resolutionHz, cancel);
        var sweepTime = SetSweepTime(seconds, cancel);
        double[] heldDbm = [.. Enumerable.Repeat(double.NegativeInfinity, Points)];
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            Session.SetUp(["INIT:IMM"], cancel, sweepTime);
            heldDbm = [.. heldDbm.Zip(ReadTrace(centreHz, spanHz, resolutionHz, cancel).LevelsDbm, Math.Max)];
        }

        return new SpectrumTrace(spanHz, resolutionHz, heldDbm) { SweepTime = sweepTime };
    }

    public override void Close()
    {
        _session?.Dispose();
        _session = null;
    }

    private void Configure(double centreHz, double spanHz, double resolutionHz, CancellationToken cancel)
    {
        (string Header, double Value, double Tolerance)[] settings =
        [
            ("FREQ:CENT", centreHz, 1),
            ("FREQ:SPAN", spanHz, 1),
            ("BAND:RES", resolutionHz, 1e-3 * resolutionHz),
            ("DISP:WIND:TRAC:Y:RLEV", _referenceLevelDbm, 0.1),
        ];
        Session.SetUp(
            [
                "*RST", "INIT:CONT OFF", "UNIT:POW DBM", "DET RMS", $"SWE:POIN {Points}", "FORM REAL,32",
                .. Dialect.ByteOrder,
                .. settings.Select(setting => $"{setting.Header} {setting.Value}"),
                "SWE:TIME:AUTO ON",
            ],
            cancel);
        foreach (var (header, value, tolerance) in settings)
        {
            Session.Confirm(header, value, tolerance, cancel);
        }
    }

    // Swept faster than the analyzer would choose to, its filter does not settle, and every level reads low.
    private TimeSpan SetSweepTime(double? statedSeconds, CancellationToken cancel)
    {
        double shortestSeconds = Session.QueryNumber("SWE:TIME?", cancel);
        double seconds = statedSeconds ?? Math.Max(UsualSweepSeconds, shortestSeconds);
        if (seconds < shortestSeconds)
        {
            throw new BenchException(
                $"a sweep of {seconds} s would be uncalibrated, since this span and resolution take "
                + $"{shortestSeconds:G3} s; raise 'sweepTime', or use a wider resolution");
        }

        if (Dialect.HasUntimedFft && TakesFft(cancel))
        {
            return AverageFfts(seconds, shortestSeconds, cancel);
        }

        Session.SetUp([$"SWE:TIME {seconds}"], cancel);
        Session.Confirm("SWE:TIME", seconds, SweepTimeTolerance * seconds, cancel);
        return TimeSpan.FromSeconds(seconds);
    }

    private bool TakesFft(CancellationToken cancel) => Session.Query("SWE:TYPE?", cancel) switch
    {
        "FFT" => true,
        "SWE" => false,
        var reply => throw new BenchException($"the instrument answers SWE:TYPE? with '{reply}'"),
    };

    // An FFT takes the time that it takes. The mean power of several watches the signal for as long as was asked.
    private TimeSpan AverageFfts(double seconds, double secondsEach, CancellationToken cancel)
    {
        Session.Confirm("SWE:TIME", secondsEach, 0, cancel);
        int count = (int)Math.Clamp(Math.Ceiling((seconds / secondsEach) - 1e-6), 1, MostAverages);
        Session.SetUp(["AVER:TYPE RMS", $"AVER:COUN {count}", "TRAC:TYPE AVER"], cancel);
        Session.Confirm("AVER:COUN", count, 0, cancel);
        return TimeSpan.FromSeconds(count * secondsEach);
    }

    private SpectrumTrace ReadTrace(double centreHz, double spanHz, double resolutionHz, CancellationToken cancel)
    {
        int status = (int)Session.QueryNumber(Dialect.StatusQuery, cancel);
        if ((status & Dialect.DoubtBits) != 0)
        {
            throw new BenchException(
                $"the analyzer calls its sweep uncalibrated or overloaded ({Dialect.StatusQuery} gives {status}); "
                + "raise 'sweepTime' or 'referenceLevel'");
        }

        // SCPI has no error check, so the trace is read twice.
        byte[] block = Session.QueryBlock("TRAC:DATA? TRACE1", cancel);
        if (!block.AsSpan().SequenceEqual(Session.QueryBlock("TRAC:DATA? TRACE1", cancel)))
        {
            throw new BenchException("the trace reads differently a second time; check the cable");
        }

        // Some instruments count the final LF into the block.
        if (block.Length - (block.Length % 4 == 1 && block[^1] == '\n' ? 1 : 0) != 4 * Points)
        {
            throw new BenchException($"the trace has {block.Length} bytes, not the {4 * Points} of {Points} points");
        }

        float[] levels = MemoryMarshal.Cast<byte, float>(block).ToArray();
        if (!levels.All(level => ScpiSession.IsReading(level)))
        {
            throw new BenchException(
                "the trace has points with no reading (9.9E37 or 9.91E37): the analyzer is overloaded or did not sweep");
        }

        var atInput = new SpectrumTrace(spanHz, resolutionHz, [.. levels.Select(level => (double)level)]);
        double AtDevice(float dbm, int point) => dbm + Path.LossAt(centreHz + atInput.OffsetHz(point));
        return atInput.ChannelPowerDbm(0, spanHz) is var totalDbm && totalDbm <= _referenceLevelDbm
            ? atInput with { LevelsDbm = [.. levels.Select(AtDevice)] }
            : throw new BenchException(
                $"the analyzer sees {totalDbm:0.0} dBm, above 'referenceLevel'; raise it or add attenuation");
    }
}
