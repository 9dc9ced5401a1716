namespace TestBench.Engine.Systems.ContactlessCard;

internal enum TankSignal
{
    Voltage,
    Current,
}

/// <summary>The card's analogue side in time: tank, supply, power-on reset and the switching of Tr1.</summary>
/// <param name="clockSignal">The signal whose zero crossings make CAR.</param>
internal sealed class CardCircuit(CoupledLoops tank, CardSupply supply, TankSignal clockSignal)
{
    private readonly double _stepSeconds = 1 / (CardFormat.CarrierHz * tank.StepsPerCycle);
    private CarClock? _clock;
    private byte[] _gateDrive = [];
    private int _tick;
    private bool _sustain;

    // Just below zero, so that a ring that starts at its upward crossing ticks at once.
    private double _lastVolts = -double.Epsilon;
    private double _lastClockSignal = -double.Epsilon;

    public CoupledLoops Tank => tank;

    public double SupplyVolts { get; set; }

    /// <summary>The supply has reached 5 V, and has not fallen below 2.5 V since.</summary>
    public bool Running { get; private set; }

    public void StartReply(byte[] gateDrive, bool fieldOn, bool sustain)
    {
        _gateDrive = gateDrive;
        _clock = new CarClock(tank.StepsPerCycle, fieldOn);
        _sustain = sustain;
        _tick = 0;
    }

    public void Step(double driveVolts)
    {
        Running = SupplyVolts >= (Running ? CardSupply.StopVolts : CardSupply.StartVolts);
        double signal = clockSignal == TankSignal.Voltage ? tank.Volts : tank.Amperes;
        if (!Running)
        {
            tank.SetTr1(closed: false);
            _clock = null;
            _sustain = false;
        }
        else if (_clock?.Ticks(_lastClockSignal, signal) == true)
        {
            tank.SetTr1(_tick < _gateDrive.Length && _gateDrive[_tick++] == 1);
        }

        if (_sustain && (_lastVolts < 0) != (tank.Volts < 0))
        {
            SupplyVolts = supply.Sustain(SupplyVolts, tank);
        }

        _lastVolts = tank.Volts;
        _lastClockSignal = signal;
        tank.Step(driveVolts);
        SupplyVolts = supply.Step(SupplyVolts, tank, _stepSeconds);
    }
}
