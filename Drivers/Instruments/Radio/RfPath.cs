using TestBench.Drivers.Rigs;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>What the rig says about an RF instrument and its cable to the device.</summary>
/// <param name="defaultReferencePpm">
/// A cautious figure for the kind of instrument, so that silence in the rig cannot give a pass.
/// </param>
internal sealed class RfPath(RigValue entry, double defaultReferencePpm)
{
    private readonly FrequencyTable _loss =
        entry["loss"] is { } loss ? FrequencyTable.Read(loss, 0, 200, "dB") : FrequencyTable.Flat(0);

    public static RigKey[] Settings { get; } =
    [
        new(
            "loss",
            "Between this instrument and the device: dB, a table by frequency, or a .csv or .s2p file. Default 0 dB.",
            SettingType.ByFrequency),
        new("levelUncertainty", "Expanded uncertainty (k = 2) of the level, cable included. Default 2 dB."),
        new("referenceUncertainty", "Expanded uncertainty (k = 2) of the frequency reference, in ppm."),
    ];

    public static RigKey Frequency { get; } = new("frequency", "The device's carrier, such as 435 MHz.", Required: true);

    /// <summary>Null until it is known, for a generator that stays at the frequency it has.</summary>
    public double? StatedHz { get; set; } = entry["frequency"]?.Hertz();

    /// <summary>Where a scenario has tuned the bench; null if it has not.</summary>
    public double? TunedHz { get; set; }

    public double? CarrierHz => TunedHz ?? StatedHz;

    /// <summary>At the carrier; while that is unknown, the highest of the table.</summary>
    public double LossDb => CarrierHz is { } carrierHz ? Math.Round(LossAt(carrierHz), 3) : _loss.Highest;

    /// <summary>Whether the loss is one number for all frequencies.</summary>
    public bool HasFlatLoss => _loss.IsFlat;

    public double LevelUncertaintyDb { get; } = entry["levelUncertainty"]?.Quantity(0, 50, "dB") ?? 2;

    public double ReferenceUncertaintyPpm { get; } = entry["referenceUncertainty"]?.Quantity(0, 1000, "ppm")
        ?? defaultReferencePpm;

    public double LossAt(double frequencyHz) => _loss.At(frequencyHz);
}
