using System.Diagnostics;

namespace TestBench.Drivers.Transports;

/// <summary>A moment on the monotonic clock, some time from now.</summary>
internal readonly struct Deadline(TimeSpan allowed)
{
    // Waits are cut into slices this long, so that Ctrl-C is noticed.
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(50);

    private readonly long _start = Stopwatch.GetTimestamp();

    public TimeSpan Left => allowed - Stopwatch.GetElapsedTime(_start) is { Ticks: > 0 } left ? left : TimeSpan.Zero;

    public bool Passed => Left == TimeSpan.Zero;

    /// <summary>In whole milliseconds, because the system rounds a shorter wait down to none.</summary>
    public TimeSpan NextWait =>
        TimeSpan.FromMilliseconds(Math.Ceiling(Math.Min(Left.TotalMilliseconds, Slice.TotalMilliseconds)));

    public static void Sleep(TimeSpan time, CancellationToken cancel)
    {
        for (var end = new Deadline(time); !end.Passed; cancel.ThrowIfCancellationRequested())
        {
            Thread.Sleep(end.NextWait);
        }
    }
}
