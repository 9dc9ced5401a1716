using MathNet.Numerics;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>Any SDR that SoapySDR has a module for. It captures, and transmits if the rig gives its levels.</summary>
internal sealed class SoapyRadio : Instrument, ISignalCapture, ISignalSource
{
    private readonly string _args;
    private readonly nuint _channel;
    private readonly string? _antenna;
    private readonly string? _txAntenna;
    private readonly double _txGainDb;
    private readonly double _txFullScaleDbm;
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
            _txGainDb = entry.Required("txGain").Quantity(-100, 200, "dB");
            _txFullScaleDbm = entry.Required("txFullScale").Quantity(-200, 50, "dBm");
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
            new("txGain", "Transmit gain. Needed to transmit."),
            new("txFullScale", "The measured output of a full-scale carrier at that gain, in dBm. Needed to transmit."),
            new("drain", "The wait after a burst, for a radio that does not confirm its end. Default 300 ms."),
            LevelPlan.Level,
            LevelPlan.MaxLevel,
        ],
        (entry, _) => new SoapyRadio(entry));

    public RfPath Path { get; }

    public CaptureSettings Capture { get; }

    public LevelPlan? Levels { get; }

    public override string Resource => $"the SDR {string.Join(',', _args.Split(',', StringSplitOptions.TrimEntries).Order())}";

    public IEnumerable<Condition> Conditions(bool transmits) => transmits ? [new("gain", $"{_txGainDb} dB")] : Capture.Conditions;

    public override string Open(CancellationToken cancel)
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

    public ISampleStream StartReceiving(CancellationToken cancel)
    {
        Check(SoapyApi.SetGainMode(_device, SoapyApi.Rx, _channel, automatic: false), "manual gain");
        Tune(SoapyApi.Rx, _antenna, Capture.GainDb);
        return new SoapyStream(_device, SoapyApi.Rx, _channel, Capture.Timeout);
    }

    public Action<CancellationToken> Load(IqStream signal, CancellationToken cancel, double gainDb = 0)
    {
        double outputDbm = Levels!.OutputDbm(signal, gainDb);
        var (rateHz, offsetHz) = Tune(SoapyApi.Tx, _txAntenna, _txGainDb);
        if (Math.Abs(offsetHz) + (signal.SampleRateHz / 2) > 0.45 * rateHz)
        {
            throw new NotTestedException(
                $"a signal of {signal.SampleRateHz} samples a second does not fit into the SDR's band; raise 'sampleRate'");
        }

        Complex32[] burst = Oscillator.Shift(
            Resampler.Resample(signal.Samples, rateHz / signal.SampleRateHz!.Value), offsetHz / rateHz);
        Samples.Scale(burst, Decibels.ToAmplitude(outputDbm - _txFullScaleDbm) / Math.Sqrt(Samples.MeanPower(signal.Samples)));
        if (Samples.Powers(burst).Max() > 1)
        {
            throw new BenchException(
                $"at {outputDbm} dBm this stimulus would clip; lower 'level', or raise 'txGain' and 'txFullScale'");
        }

        return stop =>
        {
            var stream = new SoapyStream(_device, SoapyApi.Tx, _channel, Capture.Timeout);
            try
            {
                stream.Play(burst, _drain, stop);
            }
            finally
            {
                stream.Dispose();
                _stopFailure ??= stream.StopFailure;
            }
        };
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
