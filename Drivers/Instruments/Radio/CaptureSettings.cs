using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>What the rig says about receiving with an SDR.</summary>
internal sealed class CaptureSettings(RigValue entry, double defaultRateHz)
{
    private readonly double? _offsetHz = entry["offset"]?.Quantity(-1e9, 1e9, "Hz");

    public static RigKey[] Settings { get; } =
    [
        RfPath.Frequency,
        .. RfPath.Settings,
        new("sampleRate", "The SDR's own sample rate."),
        new("gain", "Receive gain. Automatic gain is never used. Default 0 dB."),
        new("offset", "How far below the carrier to tune, away from the DC spike. Default: a quarter of the sample rate."),
        new("settle", "How much to throw away after tuning. Default 300 ms."),
        new("minSnr", "The least signal-to-noise ratio of a capture, in the function's bandwidth. Default 48 dB."),
        new(
            "fullScale",
            "The measured input level of a full-scale carrier at that gain, in dBm, for absolute levels.",
            SettingType.ByFrequency),
        Endpoint.TimeoutSetting,
    ];

    public double SampleRateHz { get; } = entry["sampleRate"]?.Hertz() ?? defaultRateHz;

    public double GainDb { get; } = entry["gain"]?.Quantity(-100, 200, "dB") ?? 0;

    /// <summary>Null where the SDR has not been calibrated.</summary>
    public FrequencyTable? FullScaleDbm { get; } =
        entry["fullScale"] is { } fullScale ? FrequencyTable.Read(fullScale, -200, 50, "dBm") : null;

    public double OffsetHz => _offsetHz ?? SampleRateHz / 4;

    public TimeSpan Settle { get; } = entry["settle"]?.Duration() ?? TimeSpan.FromMilliseconds(300);

    /// <summary>By default the bench's noise lies 74 dB down in 100 Hz of a 38.4 kHz band, under a 70 dB emission mask.</summary>
    public double MinSnrDb { get; } = entry["minSnr"]?.Quantity(0, 150, "dB") ?? 48;

    public Condition[] Conditions => [new("gain", $"{GainDb} dB"), new("sample rate", $"{SampleRateHz / 1e3} kS/s")];

    public TimeSpan Timeout { get; } = Endpoint.TimeoutOf(entry);
}
