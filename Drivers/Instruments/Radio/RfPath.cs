using TestBench.Drivers.Rigs;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>What the rig says about an RF instrument and its cable to the device.</summary>
/// <param name="defaultReferencePpm">
/// A cautious figure for the kind of instrument, so that silence in the rig cannot give a pass.
/// </param>
internal sealed class RfPath(RigValue entry, double defaultReferencePpm)
{
    public static RigKey[] Settings { get; } =
    [
        new("loss", "Cables and attenuators between this instrument and the device. Default 0 dB."),
        new("levelUncertainty", "Expanded uncertainty (k = 2) of the level, cable included. Default 2 dB."),
        new("referenceUncertainty", "Expanded uncertainty (k = 2) of the frequency reference, in ppm."),
    ];

    public static RigKey Frequency { get; } = new("frequency", "The device's carrier, such as 435 MHz.", Required: true);

    /// <summary>Null until it is known, for a generator that stays at the frequency it has.</summary>
    public double? CarrierHz { get; set; } = entry["frequency"]?.Hertz();

    public double LossDb { get; } = entry["loss"]?.Quantity(0, 200, "dB") ?? 0;

    public double LevelUncertaintyDb { get; } = entry["levelUncertainty"]?.Quantity(0, 50, "dB") ?? 2;

    public double ReferenceUncertaintyPpm { get; } = entry["referenceUncertainty"]?.Quantity(0, 1000, "ppm")
        ?? defaultReferencePpm;
}
