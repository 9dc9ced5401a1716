using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Audio;

/// <summary>The output or the input of a sound card.</summary>
/// <param name="FullScaleV">The peak voltage at the device under test that the card's largest sample stands for.</param>
internal sealed record AudioPort(string Device, double FullScaleV);

/// <summary>What the rig says about a sound card.</summary>
internal sealed class AudioSettings(RigValue entry)
{
    private static readonly string[] Channels = ["left", "right"];

    public static RigKey[] Keys { get; } =
    [
        new("play", "The output: its name, or on Linux any ALSA device, such as hw:1,0."),
        new("playFullScale", "The peak voltage at the device when the card plays at full scale. You measure it."),
        new("record", "The input: its name, or on Linux any ALSA device."),
        new("recordFullScale", "The peak voltage at the device that the card records as full scale. You measure it."),
        new("unit", "The voltage for which a sample of 1 in a device function stands. Default 1 V."),
        new("sampleRate", "A rate that the card has itself. Default 48 kHz."),
        new("channel", "The side of the jacks that is wired. Default left.") { Choices = Channels },
        new("quiet", "The silence that ends a recorded signal. Default 500 ms."),
        new("jitter", "How far the samples may lastingly fall behind the clock before that is a dropout. Default 5 ms."),
        new("minSnr", "The least ratio of a recorded signal to the idle input. Default 40 dB."),
        new("levelUncertainty", "Expanded uncertainty (k = 2) of full scale. Default 2 dB."),
        new("referenceUncertainty", "Expanded uncertainty (k = 2) of the card's clock. Default 100 ppm."),
        Endpoint.TimeoutSetting,
    ];

    public AudioPort? Play { get; } = PortOf(entry, "play");

    public AudioPort? Record { get; } = PortOf(entry, "record")
        ?? (entry["play"] is null ? throw entry.Error($"'{entry.Key}' needs 'play', 'record' or both") : null);

    /// <summary>Where <c>testbench simulate</c> serves the card; null for a real one.</summary>
    public Endpoint? Simulator { get; } =
        (entry["play"] ?? entry["record"]) is { } device ? SimulatorBus.EndpointOf(device, Endpoint.TimeoutOf(entry)) : null;

    public double UnitV { get; } = entry["unit"]?.Quantity(1e-6, 1000, "V") ?? 1;

    public int SampleRateHz { get; } = (int)(entry["sampleRate"]?.Quantity(8000, 384000, "Hz", "S/s") ?? 48000);

    /// <summary>0 for left, and 1 for right.</summary>
    public int Channel { get; } = Array.IndexOf(Channels, entry["channel"]?.Choice(Channels) ?? Channels[0]);

    public TimeSpan Quiet { get; } = TimeSpan.FromSeconds(entry["quiet"]?.Quantity(0.05, 60, "s") ?? 0.5);

    public TimeSpan Jitter { get; } = TimeSpan.FromSeconds(entry["jitter"]?.Quantity(1e-4, 1, "s") ?? 0.005);

    public double MinSnrDb { get; } = entry["minSnr"]?.Quantity(0, 150, "dB") ?? 40;

    public double LevelUncertaintyDb { get; } = entry["levelUncertainty"]?.Quantity(0, 50, "dB") ?? 2;

    public double ReferenceUncertaintyPpm { get; } = entry["referenceUncertainty"]?.Quantity(0, 10000, "ppm") ?? 100;

    public TimeSpan Timeout { get; } = Endpoint.TimeoutOf(entry);

    public int SamplesIn(TimeSpan time) => (int)(time.TotalSeconds * SampleRateHz);

    public Condition[] Conditions(string name, bool plays) => (plays ? Play : Record) is not { } port ? [] :
    [
        new($"{name} sample rate", $"{SampleRateHz / 1e3} kS/s"),
        new($"{name} unit", $"{UnitV} V"),
        new($"{name} {(plays ? "output" : "input")} full scale", $"{port.FullScaleV} V peak"),
    ];

    private static AudioPort? PortOf(RigValue entry, string key) => entry[key] is { } device
        ? new AudioPort(device.Text(), entry.Required($"{key}FullScale").Quantity(1e-6, 1000, "V"))
        : null;
}
