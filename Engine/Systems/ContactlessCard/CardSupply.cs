namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>The rectifier, its reservoir capacitor and the load of the chip.</summary>
internal class CardSupply
{
    public const double StartVolts = 5; // [0065]
    public const double StopVolts = 2.5; // [0079]

    /// <summary>The ring that the sustain circuit keeps up, as a share of VDD.</summary>
    public const double RingShare = 0.8;

    private const double ReservoirFarads = 150e-9, LoadOhms = 100e3, DiodeVolts = 0.6;

    public virtual double Volts { get; set; }

    /// <summary>One step: the load draws, and the tank shares its charge while the diode conducts.</summary>
    public void Step(CoupledLoops tank, double seconds)
    {
        Volts *= 1 - (seconds * (1 / (LoadOhms * ReservoirFarads)));
        double excessVolts = Math.Abs(tank.Volts) - DiodeVolts - Volts;
        if (excessVolts > 0)
        {
            Volts = Math.Min(StartVolts, Volts + (excessVolts * tank.Farads / (tank.Farads + ReservoirFarads)));
            tank.Volts = Math.CopySign(Volts + DiodeVolts, tank.Volts);
        }
    }

    /// <summary>Tops the tank up out of the reservoir. It is our addition: a bare ring falls 22 dB in one bit.</summary>
    public void Sustain(CoupledLoops tank)
    {
        double joules = (SustainedFarads(tank) * Math.Pow(RingShare * Volts, 2) / 2) - tank.Joules;
        if (joules > 0)
        {
            tank.AddEnergy(joules);
            Volts = Math.Sqrt((Volts * Volts) - (2 * joules / ReservoirFarads));
        }
    }

    /// <summary>C1 alone keeps the energy constant, so the ring halves at 200 kHz, [0037].</summary>
    protected virtual double SustainedFarads(CoupledLoops tank) => tank.C1Farads;
}
