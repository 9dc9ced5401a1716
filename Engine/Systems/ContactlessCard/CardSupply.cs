namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>The rectifier, its reservoir capacitor and the load of the chip. Each method returns the new VDD.</summary>
internal class CardSupply
{
    public const double StartVolts = 5; // [0065]
    public const double StopVolts = 2.5; // [0079]

    /// <summary>The ring that the sustain circuit keeps up, as a share of VDD.</summary>
    public const double RingShare = 0.8;

    private const double ReservoirFarads = 150e-9;
    private const double LoadOhms = 100e3;
    private const double DiodeVolts = 0.6;

    /// <summary>One step: the load draws, and the tank shares its charge while the diode conducts.</summary>
    public virtual double Step(double volts, CoupledLoops tank, double seconds)
    {
        double drainedVolts = volts * (1 - (seconds * (1 / (LoadOhms * ReservoirFarads))));
        double excessVolts = Math.Abs(tank.Volts) - DiodeVolts - drainedVolts;
        if (excessVolts <= 0)
        {
            return drainedVolts;
        }

        double chargedVolts = Math.Min(StartVolts, drainedVolts + (excessVolts * tank.Farads / (tank.Farads + ReservoirFarads)));
        tank.Volts = Math.CopySign(chargedVolts + DiodeVolts, tank.Volts);
        return chargedVolts;
    }

    /// <summary>Tops the tank up out of the reservoir. It is our addition: a bare ring falls 22 dB in one bit.</summary>
    public double Sustain(double volts, CoupledLoops tank)
    {
        double joules = (SustainedFarads(tank) * Math.Pow(RingShare * volts, 2) / 2) - tank.Joules;
        if (joules <= 0)
        {
            return volts;
        }

        tank.AddEnergy(joules);
        return Math.Sqrt((volts * volts) - (2 * joules / ReservoirFarads));
    }

    /// <summary>C1 alone keeps the energy constant, so the ring halves at 200 kHz, [0037].</summary>
    protected virtual double SustainedFarads(CoupledLoops tank) => tank.C1Farads;
}
