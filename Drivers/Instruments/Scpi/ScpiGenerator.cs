using MathNet.Numerics;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Drivers.Transports.Visa;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.Scpi;

/// <summary>A vector signal generator. Its RF is on only while a stimulus plays, or until the scenario ends.</summary>
internal sealed class ScpiGenerator : Instrument, ISteadySource
{
    private const double RmsTolerance = 0.005;

    private static readonly string[] DialectNames = [.. GeneratorDialect.All.Select(dialect => dialect.Name)];

    private readonly InstrumentEndpoint _endpoint;
    private readonly bool _verify;
    private GeneratorDialect? _dialect;
    private ScpiSession? _session;
    private bool _mayBeOn;
    private bool _isPreset;

    // The signal that the instrument holds, so that a search over levels uploads it once.
    private Complex32[]? _uploaded;

    private ScpiGenerator(RigValue entry)
    {
        _endpoint = VisaAddress.From(entry);
        Path = new RfPath(entry, defaultReferencePpm: 2);
        Levels = new LevelPlan(entry, Path);
        _dialect = Array.Find(GeneratorDialect.All, dialect => dialect.Name == entry["dialect"]?.Choice(DialectNames));
        IsInterferer = entry["interferer"]?.Flag() ?? false;
        _verify = entry["verify"]?.Flag() ?? _endpoint.TimeFor(1) > TimeSpan.Zero;
    }

    public static Driver Driver { get; } = new(
        "scpi-generator",
        "A Keysight or Rohde & Schwarz vector signal generator. It plays a function's input to the device.",
        [
            .. VisaAddress.Settings,
            new("dialect", "Default: by the instrument's identity.") { Choices = DialectNames },
            new("frequency", "The device's carrier. Default: what the generator is set to."),
            LevelPlan.Level,
            LevelPlan.MaxLevel with { Required = true },
            .. RfPath.Settings,
            new("verify", "Read each waveform back. Default: on a serial port, which has no error check.", SettingType.Flag),
            new("interferer", "True keeps this generator for the interferer, beside another for the signal.", SettingType.Flag),
        ],
        (entry, _) => new ScpiGenerator(entry));

    public RfPath Path { get; }

    public LevelPlan Levels { get; }

    public bool IsInterferer { get; }

    public bool IsOn => _mayBeOn;

    public override bool HasHungUp => _session?.HasHungUp == true;

    public override string Resource => _endpoint.Name;

    private ScpiSession Session => _session ?? throw new BenchException("the connection was lost while RF was switched off");

    public override string Open(CancellationToken cancel)
    {
        _session = new ScpiSession(_endpoint, cancel);
        string identity = _session.Identify(cancel);
        SwitchOff(_session); // a killed run may have left it on
        _dialect = GeneratorDialect.Of(identity, _dialect);
        _isPreset = false;
        Path.StatedHz ??= FrequencyHz(cancel);
        return identity;
    }

    public Action<CancellationToken> Load(IqStream signal, CancellationToken cancel, double gainDb = 0)
    {
        Stop();
        var (dialect, rateHz, carrierHz) = (_dialect!, signal.SampleRateHz!.Value, Path.CarrierHz!.Value);
        double outputDbm = Levels.OutputDbm(signal, gainDb);
        var waveform = GeneratorDialect.Prepare(signal.Samples);
        PresetOnce(cancel);

        // The instrument is given the RMS of the whole waveform, zeros included, and its level refers to that.
        double settingDbm = Math.Round(outputDbm + Decibels.FromPower((double)signal.Length / waveform.Length), 2);
        if (!ReferenceEquals(_uploaded, signal.Samples))
        {
            Upload(dialect, waveform, rateHz, cancel);
            _uploaded = signal.Samples;
        }

        Session.SetUp([.. dialect.LevelForWaveform, .. dialect.Arm, $"{dialect.Clock} {rateHz}"], cancel);
        Session.Confirm(dialect.Clock, rateHz, 1e-6 * rateHz, cancel);
        SetCarrier(carrierHz, settingDbm, cancel);
        return stop => Play(dialect, TimeSpan.FromSeconds(waveform.Length / rateHz), stop);
    }

    public void Start(IqStream? signal, double levelDbm, double offsetHz, CancellationToken cancel)
    {
        var dialect = _dialect!;
        double frequencyHz = Path.CarrierHz!.Value + offsetHz;
        double outputDbm = Levels.OutputFor(levelDbm, frequencyHz);
        Stop();
        PresetOnce(cancel);
        Session.SetUp([dialect.Stop, .. dialect.LevelForCarrier], cancel);
        if (signal is { SampleRateHz: { } rateHz })
        {
            Upload(dialect, GeneratorDialect.PrepareLoop(signal.Samples), rateHz, cancel);
            Session.SetUp([.. dialect.LevelForWaveform, .. dialect.Repeat, $"{dialect.Clock} {rateHz}"], cancel);
            Session.Confirm(dialect.Clock, rateHz, 1e-6 * rateHz, cancel);
        }

        SetCarrier(frequencyHz, outputDbm, cancel);
        SwitchOn(signal is null ? [] : dialect.PowerSearch, cancel);
    }

    public void Stop()
    {
        if (_mayBeOn)
        {
            SwitchOff(Session);
        }
    }

    public override void ConfirmScenario(CancellationToken cancel)
    {
        if (_mayBeOn)
        {
            Session.Confirm("OUTP", 1, 0, cancel);
        }
    }

    public override void EndScenario()
    {
        _uploaded = null;
        try
        {
            Stop();
        }
        catch (BenchException)
        {
            Close();
        }
    }

    public override void Close()
    {
        // The session may be out of step, so switching off gets a new one.
        _session?.Dispose();
        _session = null;
        _uploaded = null;
        try
        {
            if (_mayBeOn)
            {
                using var session = new ScpiSession(_endpoint, CancellationToken.None);
                session.Write("\nOUTP OFF");
                session.Identify(CancellationToken.None);
                SwitchOff(session);
            }
        }
        catch (BenchException e)
        {
            throw new BenchException($"RF may still be on; switch it off by hand: {e.Message}", e);
        }
    }

    // Read twice, since a serial line can change a digit.
    private double FrequencyHz(CancellationToken cancel)
    {
        double frequencyHz = Session.QueryNumber("FREQ?", cancel);
        Session.Confirm("FREQ", frequencyHz, 0, cancel);
        return frequencyHz;
    }

    // Noise or modulation that the last user left on would count against the device. The lab's reference and frequency stay.
    private void PresetOnce(CancellationToken cancel)
    {
        if (_isPreset)
        {
            return;
        }

        double frequencyHz = FrequencyHz(cancel);
        string reference = Session.Query("ROSC:SOUR?", cancel);
        Session.SetUp(["*RST", "OUTP OFF", $"FREQ {frequencyHz}"], cancel);
        if (Session.Query("ROSC:SOUR?", cancel) != reference)
        {
            Session.SetUp([$"ROSC:SOUR {reference}"], cancel);
        }

        _isPreset = true;
    }

    private void SetCarrier(double frequencyHz, double outputDbm, CancellationToken cancel)
    {
        Session.SetUp([$"FREQ {frequencyHz}", "UNIT:POW DBM", "POW:OFFS 0", $"POW {outputDbm}"], cancel);
        Session.Confirm("FREQ", frequencyHz, 1, cancel);
        Session.Confirm("POW", outputDbm, 0.05, cancel);
    }

    private void SwitchOn(string[] powerSearch, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        _mayBeOn = true;
        Session.SetUp(["OUTP ON", .. powerSearch], cancel);
        Session.Confirm("OUTP", 1, 0, cancel);
    }

    private void Upload(GeneratorDialect dialect, Complex32[] waveform, double rateHz, CancellationToken cancel)
    {
        byte[] file = dialect.Encode(waveform, rateHz);
        _uploaded = null;
        Session.SetUp([dialect.Stop], cancel);
        Session.WriteBlock($"MMEM:DATA {dialect.File},", file, cancel);
        Session.SetUp([], cancel);
        if (_verify && !Session.QueryBlock($"MMEM:DATA? {dialect.File}", cancel).AsSpan().StartsWith(file))
        {
            throw new BenchException("the waveform reads back changed; check the cable and the flow control");
        }

        // The instrument's own figure would leave out runs of zeros.
        if (dialect.RmsHeader is { } header)
        {
            double rms = Math.Sqrt(Samples.MeanPower(waveform));
            Session.SetUp([$"{header} {dialect.File},{rms:0.########}"], cancel);
            double storedRms = Session.QueryNumber($"{header}? {dialect.File}", cancel);
            if (Math.Abs(storedRms - rms) > RmsTolerance * rms)
            {
                throw new BenchException($"the waveform's RMS is {storedRms} where {rms} was set");
            }
        }
    }

    // If this throws, the berth closes the instrument, and that switches RF off.
    private void Play(GeneratorDialect dialect, TimeSpan duration, CancellationToken cancel)
    {
        SwitchOn(dialect.PowerSearch, cancel);
        Session.SetUp([dialect.Trigger], cancel);
        if (dialect.RunningQuery is null)
        {
            Deadline.Sleep(duration + TimeSpan.FromMilliseconds(20), cancel);
        }

        var deadline = new Deadline(duration + _endpoint.Timeout);
        while (dialect.RunningQuery is { } query && Session.Query(query, cancel) is not "STOP" and var state)
        {
            if (state != "RUN" || deadline.Passed)
            {
                throw new BenchException($"the waveform does not end: {query} gives '{state}'");
            }

            Deadline.Sleep(TimeSpan.FromMilliseconds(20), cancel);
        }

        SwitchOff(Session);
    }

    private void SwitchOff(ScpiSession session)
    {
        session.SetUp(["OUTP OFF"], CancellationToken.None);
        session.Confirm("OUTP", 0, 0, CancellationToken.None);
        _mayBeOn = false;
    }
}
