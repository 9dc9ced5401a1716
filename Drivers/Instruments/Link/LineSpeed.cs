using System.Diagnostics;

namespace TestBench.Drivers.Instruments.Link;

/// <param name="TurnSeconds">What a request and its reply take beyond their bytes.</param>
internal sealed record LineSpeed(double BytesPerSecond, double TurnSeconds)
{
    private const int FewestIdleBytes = 64;
    private const int MostIdleBytes = 1 << 17;
    private const double LongEnoughSeconds = 0.3;

    // A LIST and its empty reply.
    private const int ExchangeBytes = 20;

    /// <summary>
    /// Times a LIST behind more and more zeros, which every receiver skips between frames. No function runs, and the result
    /// also holds where the rig's baud rate says nothing: on USB, or behind a serial server.
    /// </summary>
    public static LineSpeed Measure(LinkSession session, CancellationToken cancel)
    {
        double Once(int idleBytes)
        {
            long started = Stopwatch.GetTimestamp();
            session.Idle(idleBytes);
            session.Exchange(LinkType.List, [0xFF, 0xFF], cancel);
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        }

        // A busy computer only ever adds time.
        double Least(int idleBytes, int tries) => Enumerable.Range(0, tries).Min(_ => Once(idleBytes));

        double bareSeconds = Least(0, tries: 5);
        int bytes = FewestIdleBytes;
        while (bytes < MostIdleBytes && Once(bytes) < bareSeconds + LongEnoughSeconds)
        {
            bytes *= 2;
        }

        // The difference leaves out the turn, and whatever a buffer takes at once.
        double wholeSeconds = Least(bytes, tries: 2);
        double addedSeconds = wholeSeconds - Least(bytes / 4, tries: 2);
        double bytesPerSecond = addedSeconds > 0 ? (bytes - (bytes / 4)) / addedSeconds : bytes / wholeSeconds;
        return new LineSpeed(bytesPerSecond, Math.Max(0, bareSeconds - (ExchangeBytes / bytesPerSecond)));
    }
}
