namespace TestBench.Drivers;

/// <summary>The bench could not measure: a lost link, a time-out, a crash, an overflow. The verdict is <c>error</c>.</summary>
public sealed class BenchException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Finding this out cost a whole time-out, so asking again at once is expensive.</summary>
    public bool TimedOut { get; init; }

    /// <summary>The rig's name for the equipment at fault, once that is known.</summary>
    internal string? Equipment { get; init; }

    /// <summary>An exception that is marked as <see cref="TimedOut"/>.</summary>
    public static BenchException Timeout(string message) => new(message) { TimedOut = true };
}

/// <summary>
/// This rig cannot do what the scenario needs. The verdict is <c>not-tested</c>; the message says what is missing.
/// </summary>
public sealed class NotTestedException(string message) : Exception(message);

/// <summary>The device answered, intact, but not in the form its function requires. The verdict is <c>fail</c>.</summary>
public sealed class WrongAnswerException(string message, Exception? cause = null) : Exception(message, cause);
