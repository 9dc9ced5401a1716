namespace TestBench.Drivers.Instruments.Audio;

/// <summary>
/// Finds dropouts, which the sound library mends without a word. A stream that is merely served late catches up with the clock,
/// since the card's buffer has bridged the gap. One that has lost samples stays behind by as much as it has lost.
/// </summary>
internal sealed class DropoutWatch(double rateHz, TimeSpan jitter)
{
    // The most by which a card's crystal and the computer's are taken to differ.
    private const double Drift = 500e-6;

    private static readonly TimeSpan TimeToCatchUp = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private TimeSpan? _lastBlock;
    private TimeSpan _lastOnTime;
    private double _lagSeconds;
    private long _frames;
    private long _framesOnTime;
    private bool _hasDroppedOut;

    /// <summary>Notes a block, from the sound library's thread.</summary>
    public void Add(int frames, TimeSpan now)
    {
        lock (_lock)
        {
            double gapSeconds = (now - (_lastBlock ?? now)).TotalSeconds;
            _lagSeconds = Math.Max(0, _lagSeconds + (gapSeconds * (1 - Drift)) - (frames / rateHz));
            bool wasOnTime = _framesOnTime == _frames;
            _frames += frames;
            _lastBlock = now;
            if (_lagSeconds <= jitter.TotalSeconds)
            {
                (_framesOnTime, _lastOnTime) = (_frames, now);
            }
            else if (wasOnTime)
            {
                _lastOnTime = now;
            }

            _hasDroppedOut |= now - _lastOnTime > TimeToCatchUp;
        }
    }

    /// <summary>Whether the first frames of the stream are known to be whole. Throws if some are known not to be.</summary>
    public bool VouchesFor(long frames)
    {
        lock (_lock)
        {
            return _hasDroppedOut
                ? throw new BenchException(
                    $"a dropout: the samples have fallen {1000 * _lagSeconds:0} ms behind the clock, more than 'jitter'; "
                    + "close other programs, and check 'sampleRate'")
                : _framesOnTime > frames;
        }
    }
}
