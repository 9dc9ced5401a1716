using MathNet.Numerics;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Transports;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>Any SDR that SoapySDR has a module for. It captures, and transmits if the rig gives its levels.</summary>
internal sealed class SoapyRadio : Instrument, ISignalCapture, ISignalSource
{
    private const string FloatFormat = "CF32", ByteFormat = "CS8";

    // Room for a gain that lands a step lower than it was asked to.
    private const double HeadroomDb = 1;

    private readonly string _args;
    private readonly nuint _channel;
    private readonly string? _antenna;
    private readonly string? _txAntenna;
    private readonly TransmitSettings? _transmit;
    private readonly TimeSpan _drain;
    private nint _device;
    private string? _stopFailure;

    private SoapyRadio(RigValue entry)
    {
        Path = new RfPath(entry, defaultReferencePpm: 100);
        Capture = new CaptureSettings(entry, defaultRateHz: 2_000_000);
        _drain = entry["drain"]?.Duration() ?? TimeSpan.FromMilliseconds(300);
        _args = entry.Required("args").Text();
        _channel = (nuint)(entry["channel"]?.Integer(0, 63) ?? 0);
        (_antenna, _txAntenna) = (entry["antenna"]?.Text(), entry["txAntenna"]?.Text());

        // With no driver named, SoapySDR asks every module, and some of them search the network.
        if (!_args.Split(',').Any(
            pair => pair.Split('=') is [var key, var value] && key.Trim() == "driver" && value.Trim().Length > 0))
        {
            throw entry.Required("args").Error("'args' must name the module, such as driver=hackrf");
        }

        if ((entry["maxLevel"] ?? entry["level"] ?? entry["txGain"] ?? entry["txFullScale"]) is not null)
        {
            Levels = new LevelPlan(entry, Path);
            _transmit = new TransmitSettings(entry);
        }
    }

    public static Driver Driver { get; } = new(
        "soapy",
        "An SDR through libSoapySDR 0.8: RTL-SDR, HackRF, USRP, Pluto, Lime and others.",
        [
            new("args", "SoapySDR's device arguments, such as driver=hackrf.", Required: true),
            new("channel", "The radio's channel. Default 0."),
            new("antenna", "The receive connector, by SoapySDR's name."),
            .. CaptureSettings.Settings,
            new("txAntenna", "The transmit connector."),
            .. TransmitSettings.Settings,
            new("drain", "The wait after a burst, for a radio that does not confirm its end. Default 300 ms."),
            LevelPlan.Level,
            LevelPlan.MaxLevel,
        ],
        (entry, _) => new SoapyRadio(entry));

    public RfPath Path { get; }

    public CaptureSettings Capture { get; }

    public LevelPlan? Levels { get; }

    public override string Resource => $"the SDR {string.Join(',', _args.Split(',', StringSplitOptions.TrimEntries).Order())}";

    public IEnumerable<Condition> Conditions(bool transmits) =>
        transmits && _transmit is not null ? [new("gain", _transmit.GainInWords)] : Capture.Conditions;

    // A library that was built with -ffast-math makes the thread that loads it take tiny numbers for zero. On such a thread
    // TensorPrimitives.IndexOfMax goes wrong, and a sound device would fail. So the modules load on a thread that then ends.
    public override string Open(CancellationToken cancel) => Background.Run(OpenDevice).GetAwaiter().GetResult();

    public ISampleStream StartReceiving(CancellationToken cancel)
    {
        // The larger USRPs have no automatic gain, and refuse even to switch it off.
        bool hasAutomaticGain = SoapyApi.HasGainMode(_device, SoapyApi.Rx, _channel);
        int refusal = SoapyApi.SetGainMode(_device, SoapyApi.Rx, _channel, automatic: false);
        Check(hasAutomaticGain ? refusal : 0, "manual gain");
        Tune(SoapyApi.Rx, _antenna, Capture.GainDb);

        // RTL-SDR's module makes its time stamps up from what reaches the computer, and up to 0.3.3 it counts bytes as samples.
        bool trustsTimeStamps = SoapyApi.ModuleName(_device) != "RTLSDR";
        var stream = new SoapyStream(_device, SoapyApi.Rx, _channel, FloatFormat, Capture.Timeout);
        return new SoapyReception(stream, trustsTimeStamps);
    }

    public Action<CancellationToken> Load(IqStream signal, CancellationToken cancel, double gainDb = 0)
    {
        var (rateHz, offsetHz) = Tune(SoapyApi.Tx, _txAntenna, _transmit!.GainDb);
        if (Math.Abs(offsetHz) + (signal.SampleRateHz / 2) > 0.45 * rateHz)
        {
            throw new NotTestedException(
                $"a signal of {signal.SampleRateHz} samples a second does not fit into the SDR's band; raise 'sampleRate'");
        }

        var converter = TransmitConverter.Of(SoapyApi.NativeFormat(_device, SoapyApi.Tx, _channel), _transmit.Bits);
        double oversampling = rateHz / signal.SampleRateHz!.Value;
        double wantedPower = LevelPlan.WantedPower(signal);
        void RequireCarried(double scale, string advice)
        {
            double snrDb = converter.SnrDb(wantedPower * scale * scale, oversampling);
            if (snrDb < _transmit.MinSnrDb)
            {
                throw new NotTestedException(
                    $"the SDR's {converter.Bits} bits cannot carry this stimulus: the wanted signal would be {snrDb:0.0} dB "
                    + $"above the converter's noise, less than 'txMinSnr' ({_transmit.MinSnrDb} dB); {advice}");
            }
        }

        // No level or gain helps a signal that is too far below the peaks of what is added to it, so that reason comes first.
        RequireCarried(1 / PeakOf(signal.Samples), "its peaks are too far above it; use a generator or more bits");
        double outputDbm = Levels!.OutputDbm(signal, gainDb);
        var burst = Resampler.Resample(signal.Samples, oversampling);
        new Oscillator(offsetHz / rateHz).Mix(burst);
        double peak = PeakOf(burst);
        double scale = Decibels.ToAmplitude(outputDbm - _transmit.FullScaleDbm) / Math.Sqrt(Samples.MeanPower(signal.Samples));
        scale *= Decibels.ToAmplitude(TurnGainDown(spareDb: -20 * Math.Log10(scale * peak)));
        if (scale * peak > 1)
        {
            throw new BenchException(
                $"at {outputDbm} dBm this stimulus would clip; lower 'level', or raise 'txGain' and 'txFullScale'");
        }

        RequireCarried(scale, "give a lower 'txMinGain', or add attenuation and raise 'loss'");
        Samples.Scale(burst, scale);
        return converter.TakesBytes ? Player(TransmitConverter.ToBytes(burst), ByteFormat) : Player(burst, FloatFormat);
    }

    public override void Close()
    {
        string? failure = _device != 0 && SoapyApi.Unmake(_device) != 0 ? SoapyApi.LastError() : _stopFailure;
        (_device, _stopFailure) = (0, null);
        if (failure is not null)
        {
            throw new BenchException($"the SDR did not stop cleanly and may still be transmitting: {failure}");
        }
    }

    private static void Check(int code, string setting)
    {
        if (code != 0)
        {
            throw new BenchException($"the SDR refuses the {setting}: {SoapyApi.LastError()}");
        }
    }

    private static double PeakOf(Complex32[] samples) => Math.Sqrt(samples.Max(sample => sample.MagnitudeSquared));

    private string OpenDevice()
    {
        SoapyApi.Require();
        _device = SoapyApi.Make(_args);
        return _device != 0
            ? SoapyApi.Describe(_device)
            : throw new BenchException(
                $"SoapySDR cannot open '{_args}': {SoapyApi.LastError()}; 'SoapySDRUtil --info' shows whether "
                + "the module is installed; if it is, check the USB cable, the udev rules "
                + "and that no other program holds the radio");
    }

    private Action<CancellationToken> Player<T>(T[] burst, string format)
        where T : unmanaged => stop =>
    {
        var stream = new SoapyStream(_device, SoapyApi.Tx, _channel, format, Capture.Timeout);
        try
        {
            new SoapyBurst<T>(stream, stop).Play(burst, _drain);
        }
        finally
        {
            stream.Dispose();
            _stopFailure ??= stream.StopFailure;
        }
    };

    /// <summary>Trades gain for digital level as far as the rig allows, and returns by how many dB the gain went down.</summary>
    /// <param name="spareDb">From the stimulus's peak to full scale, at <c>txGain</c>.</param>
    private double TurnGainDown(double spareDb)
    {
        if (_transmit!.MinGainDb == _transmit.GainDb)
        {
            return 0;
        }

        // A radio may ignore a gain beyond its range, and would then stay where the stimulus before has left it.
        double calibratedDb = SoapyApi.GetGain(_device, SoapyApi.Tx, _channel);
        if (!(Math.Abs(calibratedDb - _transmit.GainDb) < 1))
        {
            throw new BenchException($"the SDR's gain is {calibratedDb} dB, not {_transmit.GainDb} dB; check 'txGain'");
        }

        double stepDb = Math.Floor(Math.Clamp(spareDb - HeadroomDb, 0, _transmit.GainDb - _transmit.MinGainDb));
        Check(SoapyApi.SetGain(_device, SoapyApi.Tx, _channel, _transmit.GainDb - stepDb), "gain");
        return calibratedDb - SoapyApi.GetGain(_device, SoapyApi.Tx, _channel);
    }

    /// <summary>
    /// Returns what the radio really did: many round a rate or a frequency, or stop at their limit, and say nothing.
    /// </summary>
    private (double RateHz, double OffsetHz) Tune(int direction, string? antenna, double gainDb)
    {
        double carrierHz = Path.CarrierHz!.Value;
        Check(antenna is null ? 0 : SoapyApi.SetAntenna(_device, direction, _channel, antenna), "antenna");
        Check(SoapyApi.SetGain(_device, direction, _channel, gainDb), "gain");
        Check(SoapyApi.SetSampleRate(_device, direction, _channel, Capture.SampleRateHz), "sample rate");
        Check(SoapyApi.SetFrequency(_device, direction, _channel, carrierHz - Capture.OffsetHz, 0), "frequency");
        double rateHz = SoapyApi.GetSampleRate(_device, direction, _channel);
        double tunedHz = SoapyApi.GetFrequency(_device, direction, _channel);
        return rateHz > 0 && Math.Abs(carrierHz - Capture.OffsetHz - tunedHz) < 0.05 * rateHz
            ? (rateHz, carrierHz - tunedHz)
            : throw new BenchException(
                $"the SDR went to {tunedHz / 1e6} MHz at {rateHz} samples a second; check 'frequency' and 'sampleRate'");
    }
}
