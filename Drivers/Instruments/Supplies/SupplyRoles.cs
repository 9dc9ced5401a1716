using TestBench.Drivers.Rigs;
using TestBench.Engine.Measurements;

namespace TestBench.Drivers.Instruments.Supplies;

/// <summary>The device's power supply.</summary>
internal interface ISupply
{
    /// <summary>Raised just before the output comes on.</summary>
    event Action? PoweringUp;

    /// <summary>Null while it is not known.</summary>
    bool? IsOn { get; }

    /// <summary>What it is set to.</summary>
    double Volts { get; }

    double LimitAmperes { get; }

    double VoltageUncertainty { get; }

    /// <summary>Throws for a voltage that the rig forbids. It touches no equipment.</summary>
    void RequireAllowed(double volts);

    /// <summary>Sets the voltage, switches the output on, and checks that it holds.</summary>
    void Give(double volts, CancellationToken cancel);

    void LimitCurrent(double amperes, CancellationToken cancel);

    void SwitchOff(CancellationToken cancel);

    /// <summary>Goes back to the rig's voltage and current limit, where a scenario has left others.</summary>
    void Restore(CancellationToken cancel);

    Estimate MeasureAmperes(CancellationToken cancel);
}

/// <summary>Equipment that may be dead while a supply is off, and restarts when that comes on.</summary>
internal interface IPowered
{
    /// <summary>Null unless the rig names its supply.</summary>
    RigValue? PoweredBy { get; }

    /// <summary>Whether that supply, or where none is named any supply, is known to be off.</summary>
    Func<bool> IsSupplyOff { get; set; }

    void BeforePowerUp();
}
