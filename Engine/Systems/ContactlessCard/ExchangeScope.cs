namespace TestBench.Engine.Systems.ContactlessCard;

internal enum ScopeTrace
{
    /// <summary>The voltage on the card's tank.</summary>
    V,

    /// <summary>The card's supply.</summary>
    Vdd,

    /// <summary>The input of the reader's receiver.</summary>
    Y,
}

/// <summary>Drives a card through one exchange, and records every trace of it.</summary>
internal sealed class ExchangeScope(CardCircuit card, ReaderAntennas antennas, int length)
{
    private readonly float[] _tankVolts = new float[length];
    private readonly float[] _supplyVolts = new float[length];
    private readonly float[] _readerVolts = new float[length];
    private int _now;
    private int _lastReset;

    /// <summary>The tank's voltage since the card last came out of reset.</summary>
    public ReadOnlySpan<float> HeardByCard => _tankVolts.AsSpan(_lastReset.._now);

    public float[] this[ScopeTrace trace] => trace switch
    {
        ScopeTrace.V => _tankVolts,
        ScopeTrace.Vdd => _supplyVolts,
        _ => _readerVolts,
    };

    public void Drive(double volts, int samples)
    {
        var tank = card.Tank;
        for (int end = _now + samples; _now < end; _now++)
        {
            _tankVolts[_now] = (float)tank.Volts;
            _supplyVolts[_now] = (float)card.SupplyVolts;
            _readerVolts[_now] = (float)(antennas == ReaderAntennas.Split
                ? (CardSetUp.SplitLeakage * tank.ReaderSenseVolts) - (tank.Coupling * tank.Volts)
                : tank.ReaderSenseVolts);
            card.Step(volts);
            if (!card.Running)
            {
                _lastReset = _now;
            }
        }
    }
}
