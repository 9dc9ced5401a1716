namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>
/// The clock CAR of one reply. It starts at an upward zero crossing. With the field on it then follows the carrier;
/// with the field off it takes every other crossing at 400 kHz and every crossing at 200 kHz.
/// </summary>
internal sealed class CarClock(int stepsPerCycle, bool fieldOn)
{
    private bool _started;
    private int _stepsSinceTick;

    /// <summary>Whether the clock ticks in the step in which the signal went from one value to the next.</summary>
    public bool Ticks(double before, double now)
    {
        _stepsSinceTick++;
        if (!IsDue(before, now))
        {
            return false;
        }

        _started = true;
        _stepsSinceTick = 0;
        return true;
    }

    private bool IsDue(double before, double now)
    {
        if (!_started)
        {
            return before < 0 && now >= 0;
        }

        if (fieldOn)
        {
            return _stepsSinceTick == stepsPerCycle;
        }

        bool crossesZero = (before < 0) != (now < 0);
        return crossesZero && _stepsSinceTick >= 0.75 * stepsPerCycle;
    }
}
