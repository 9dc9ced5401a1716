using TestBench.Drivers.Rigs;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>Turns a stimulus's power into an output level, and refuses any level above the rig's limit.</summary>
internal sealed class LevelPlan
{
    private const double DefaultAtDeviceDbm = -80;

    private readonly double _unitOutputDbm;

    public LevelPlan(RigValue entry, RfPath path)
    {
        MaxDbm = entry.Required("maxLevel").Quantity(-200, 50, "dBm");
        var level = entry["level"];
        _unitOutputDbm = level?.Quantity(-200, 50, "dBm") + path.LossDb ?? Math.Min(DefaultAtDeviceDbm + path.LossDb, MaxDbm);
        UnitLevelDbm = _unitOutputDbm - path.LossDb;
        if (level is not null && _unitOutputDbm > MaxDbm)
        {
            throw level.Error(
                $"'level' and 'loss' need {_unitOutputDbm} dBm from the instrument, which is above 'maxLevel' ({MaxDbm} dBm)");
        }
    }

    public static RigKey Level { get; } = new("level", "The level at the device of a stimulus of unit power. Default -80 dBm.");

    public static RigKey MaxLevel { get; } = new(
        "maxLevel", "The highest mean level that the instrument may put out, such as -30 dBm.");

    public double MaxDbm { get; }

    /// <summary>The level at the device of a stimulus of unit power.</summary>
    public double UnitLevelDbm { get; }

    /// <summary>The mean output level that brings the signal to the device at its own power, to 0.01 dB.</summary>
    public double OutputDbm(IqStream signal)
    {
        double power = Samples.MeanPower(signal.Samples);
        if (!double.IsNormal(power))
        {
            throw new NotTestedException("the stimulus is empty or silent, so it has no level at which to play it");
        }

        double dbm = Math.Round(_unitOutputDbm + Decibels.FromPower(power), 2);
        return dbm <= MaxDbm
            ? dbm
            : throw new BenchException(
                $"refused: this stimulus needs {dbm} dBm, above 'maxLevel' ({MaxDbm} dBm); lower 'level' in the rig");
    }
}
