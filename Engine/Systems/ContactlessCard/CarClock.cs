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
        bool ticks = !_started ? before < 0 && now >= 0
            : fieldOn ? _stepsSinceTick == stepsPerCycle
            : before < 0 != now < 0 && 4 * _stepsSinceTick >= 3 * stepsPerCycle;
        if (ticks)
        {
            (_started, _stepsSinceTick) = (true, 0);
        }

        return ticks;
    }
}
