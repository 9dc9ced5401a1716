namespace TestBench.Drivers.Instruments.Radio;

/// <summary>
/// Finds lost samples by the computer's clock, for a receiver that neither reports them nor stamps the time. The count of
/// samples lags behind the clock. Those that were only queued make that lag good again, and those that were dropped never do.
/// </summary>
/// <param name="bufferSamples">The receiver hands samples on, and loses them, in buffers of this many.</param>
internal sealed class SampleClock(double rateHz, int bufferSamples, TimeProvider time)
{
    // How much slower than the computer's clock a receiver's crystal may run.
    private const double MostDrift = 200e-6;
    private const double LeastToleranceSeconds = 0.005;

    private readonly long _started = time.GetTimestamp();
    private long _samples;
    private double _lagSeconds;
    private double _leastLagSeconds;

    private double ToleranceSeconds => Math.Max(bufferSamples / rateHz / 2, LeastToleranceSeconds);

    /// <summary>Call this as soon as the samples have been read.</summary>
    public void Count(int samples)
    {
        Advance(samples);
        _leastLagSeconds = Math.Min(_lagSeconds, _leastLagSeconds + (MostDrift * samples / rateHz));
    }

    /// <summary>Reads on until the count has caught up with the clock, and throws if it does not.</summary>
    /// <param name="readMore">Throws the next samples away, and returns how many they were.</param>
    public void CheckNothingLost(Func<int> readMore, TimeSpan patience)
    {
        long checkStarted = time.GetTimestamp();
        double missingSeconds = _lagSeconds - _leastLagSeconds;
        while (missingSeconds > ToleranceSeconds)
        {
            if (time.GetElapsedTime(checkStarted) > patience)
            {
                throw new BenchException(
                    $"by the clock, about {missingSeconds * rateHz:0} samples were dropped; "
                    + "lower 'sampleRate', free the computer or use a faster network");
            }

            Advance(readMore());
            missingSeconds = Math.Min(missingSeconds, _lagSeconds - _leastLagSeconds);
        }
    }

    private void Advance(int samples)
    {
        _samples += samples;
        _lagSeconds = time.GetElapsedTime(_started).TotalSeconds - (_samples / rateHz);
    }
}
