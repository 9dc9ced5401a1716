using TestBench.Drivers.Rigs;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>Turns a stimulus's power into an output level, and refuses any level above the rig's limit.</summary>
internal sealed class LevelPlan
{
    private const double DefaultAtDeviceDbm = -80;

    private readonly RfPath _path;

    public LevelPlan(RigValue entry, RfPath path)
    {
        MaxDbm = entry.Required("maxLevel").Quantity(-200, 50, "dBm");
        var level = entry["level"];
        _path = path;
        UnitLevelDbm = level?.Quantity(-200, 50, "dBm")
            ?? (path.HasFlatLoss ? Math.Min(DefaultAtDeviceDbm, MaxDbm - path.LossDb) : DefaultAtDeviceDbm);
        if (level is not null && path.HasFlatLoss && UnitOutputDbm > MaxDbm)
        {
            throw level.Error(
                $"'level' and 'loss' need {UnitOutputDbm} dBm from the instrument, which is above 'maxLevel' ({MaxDbm} dBm)");
        }
    }

    public static RigKey Level { get; } = new("level", "The level at the device of a stimulus of unit power. Default -80 dBm.");

    public static RigKey MaxLevel { get; } = new(
        "maxLevel", "The highest mean level that the instrument may put out, such as -30 dBm.");

    public double MaxDbm { get; }

    /// <summary>The level at the device of a stimulus of unit power.</summary>
    public double UnitLevelDbm { get; }

    private double UnitOutputDbm => UnitLevelDbm + _path.LossDb;

    /// <summary>
    /// The power, while it is on, of the signal that the device is to receive. Whatever exceeds unit power is taken
    /// for noise or an interferer, which errs on the weak side.
    /// </summary>
    public static double WantedPower(IqStream signal)
    {
        double meanPower = AudiblePower(signal);
        double shareOn = (double)signal.Samples.Count(sample => !sample.IsZero()) / signal.Length;
        return Math.Min(Math.Min(1, meanPower / shareOn), signal.WantedPower ?? 1);
    }

    /// <summary>The output level that gives a level at the device, to 0.01 dB.</summary>
    public double OutputFor(double atDeviceDbm, double frequencyHz)
    {
        double dbm = Math.Round(atDeviceDbm + _path.LossAt(frequencyHz), 2);
        return dbm <= MaxDbm
            ? dbm
            : throw new BenchException(
                $"refused: {atDeviceDbm:0.##} dBm at the device needs {dbm} dBm, above 'maxLevel' ({MaxDbm} dBm)");
    }

    /// <summary>The mean output level that brings the signal to the device at its own power, to 0.01 dB.</summary>
    public double OutputDbm(IqStream signal, double gainDb = 0)
    {
        double power = AudiblePower(signal);
        double dbm = Math.Round(UnitOutputDbm + gainDb + Decibels.FromPower(power), 2);
        return dbm <= MaxDbm
            ? dbm
            : throw new BenchException(
                $"refused: this stimulus needs {dbm} dBm, above 'maxLevel' ({MaxDbm} dBm); lower 'level' in the rig");
    }

    private static double AudiblePower(IqStream signal)
    {
        double power = Samples.MeanPower(signal.Samples);
        return double.IsNormal(power)
            ? power
            : throw new NotTestedException("the stimulus is empty or silent, so it has no level at which to play it");
    }
}
