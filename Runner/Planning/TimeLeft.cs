namespace TestBench.Runner.Planning;

/// <summary>
/// How long the rest of a run will take. The time of a byte and that of a call are fitted, by least squares, to the scenarios
/// that have run, and applied to what the rehearsal has counted for the others.
/// </summary>
internal sealed class TimeLeft
{
    // The speed that the rig states counts as one scenario of this length, until longer ones outweigh it.
    private const double StatedSpeedSeconds = 1;

    // Less than this is mostly the program warming up.
    private const double LeastMeasuredSeconds = 1;

    private readonly Dictionary<string, Forecast> _waiting;
    private double _bytesByBytes, _bytesByCalls, _callsByCalls, _bytesBySeconds, _callsBySeconds;
    private double _measuredSeconds;

    public TimeLeft(IReadOnlyList<Forecast> forecasts)
    {
        _waiting = forecasts.ToDictionary(forecast => forecast.Scenario.Id);
        double statedSeconds = forecasts.Sum(forecast => forecast.RouteSeconds);
        if (statedSeconds > 0)
        {
            double bytesPerSecond = forecasts.Sum(forecast => forecast.Bytes) / statedSeconds;
            Observe(bytesPerSecond * StatedSpeedSeconds, calls: 0, StatedSpeedSeconds);
        }
    }

    /// <summary>Null while too little has run to tell.</summary>
    public TimeSpan? Estimate()
    {
        if (_measuredSeconds < LeastMeasuredSeconds || _bytesByBytes == 0)
        {
            return null;
        }

        double determinant = (_bytesByBytes * _callsByCalls) - (_bytesByCalls * _bytesByCalls);
        double byteSeconds = ((_bytesBySeconds * _callsByCalls) - (_callsBySeconds * _bytesByCalls)) / determinant;
        double callSeconds = ((_callsBySeconds * _bytesByBytes) - (_bytesBySeconds * _bytesByCalls)) / determinant;
        bool tellsThemApart = determinant > 0.01 * _bytesByBytes * _callsByCalls && byteSeconds >= 0 && callSeconds >= 0;
        if (!tellsThemApart)
        {
            byteSeconds = Math.Max(0, _bytesBySeconds / _bytesByBytes);
            callSeconds = 0;
        }

        return TimeSpan.FromSeconds(
            _waiting.Values.Sum(each => each.BenchSeconds + (each.Bytes * byteSeconds) + (each.Calls * callSeconds)));
    }

    public void Note(ScenarioRecord done)
    {
        // One that has not passed may have ended early, or waited for a time-out.
        if (_waiting.Remove(done.Id, out var forecast) && done.Verdict == Verdict.Pass && forecast.Calls > 0)
        {
            Observe(forecast.Bytes, forecast.Calls, done.DurationSeconds - forecast.BenchSeconds);
            _measuredSeconds += done.DurationSeconds;
        }
    }

    private void Observe(double bytes, double calls, double seconds)
    {
        _bytesByBytes += bytes * bytes;
        _bytesByCalls += bytes * calls;
        _callsByCalls += calls * calls;
        _bytesBySeconds += bytes * seconds;
        _callsBySeconds += calls * seconds;
    }
}
