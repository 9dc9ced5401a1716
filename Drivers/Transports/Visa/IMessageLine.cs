namespace TestBench.Drivers.Transports.Visa;

/// <summary>
/// The way to an instrument that takes whole messages. On most buses it speaks only when asked to, and asking with no query
/// pending is an error of its own. A lost line throws <see cref="BenchException"/>.
/// </summary>
internal interface IMessageLine : IDisposable
{
    /// <summary>The other end is known to have closed the connection.</summary>
    bool HasHungUp => false;

    /// <summary>Sends one message, with its line feed.</summary>
    void Send(byte[] message, CancellationToken cancel);

    /// <summary>Returns the reply, or the next part of it; nothing if the instrument stays silent for that long.</summary>
    byte[] Receive(TimeSpan patience, CancellationToken cancel);

    /// <summary>Drops what has come unasked, until the line has been quiet for a while.</summary>
    void DropInput(TimeSpan quiet, CancellationToken cancel)
    {
    }
}

/// <summary>Where an instrument is, and how to open a line to it.</summary>
/// <param name="Name">Also the name of its lock.</param>
/// <param name="Timeout">How long the instrument may stay silent.</param>
internal sealed record InstrumentEndpoint(string Name, TimeSpan Timeout, Func<CancellationToken, IMessageLine> Open)
{
    /// <summary>How long some bytes take on a serial line; no time on any other.</summary>
    public Func<int, TimeSpan> TimeFor { get; init; } = _ => TimeSpan.Zero;

    public static InstrumentEndpoint Over(Endpoint stream) =>
        new(stream.Name, stream.Timeout, cancel => new StreamLine(stream.Open(cancel), stream.Timeout))
        {
            TimeFor = stream.TimeFor,
        };
}

internal static class Messages
{
    public const int LargestBytes = 256 << 20;

    private const int PieceBytes = 16384;

    /// <summary>A reply whose end the bus has marked, with the line feed that some instruments then leave out.</summary>
    public static byte[] Terminated(List<byte> reply) => reply is [.., (byte)'\n'] ? [.. reply] : [.. reply, (byte)'\n'];

    public static void Append(List<byte> reply, ReadOnlySpan<byte> part)
    {
        if (reply.Count > LargestBytes)
        {
            throw new BenchException("the instrument's reply does not end");
        }

        reply.AddRange(part);
    }

    /// <summary>In pieces, so that a long upload can be cancelled.</summary>
    public static void Write(IByteChannel channel, ReadOnlySpan<byte> bytes, CancellationToken cancel)
    {
        for (int start = 0; start < bytes.Length; start += PieceBytes)
        {
            cancel.ThrowIfCancellationRequested();
            channel.Write(bytes.Slice(start, Math.Min(PieceBytes, bytes.Length - start)));
        }
    }

    public static byte[] Read(IByteChannel channel, Deadline deadline, CancellationToken cancel)
    {
        Span<byte> buffer = stackalloc byte[PieceBytes];
        return buffer[..channel.Read(buffer, deadline, cancel)].ToArray();
    }

    /// <summary>Finishes opening a line, and closes it if that fails.</summary>
    public static T Started<T>(T line, Action<T> start)
        where T : IDisposable
    {
        try
        {
            start(line);
            return line;
        }
        catch
        {
            line.Dispose();
            throw;
        }
    }

    /// <summary>Waits for a system call that cannot be cancelled, and leaves it behind if it outstays its time.</summary>
    public static T Await<T>(Func<T> call, TimeSpan patience, string name, CancellationToken cancel)
    {
        var running = Background.Run(call);
        return Task.WaitAny([running], Milliseconds(patience), cancel) < 0
            ? throw BenchException.Timeout($"{name} does not answer")
            : running.GetAwaiter().GetResult();
    }

    public static int Milliseconds(TimeSpan time) => (int)Math.Min(int.MaxValue, Math.Ceiling(time.TotalMilliseconds));

    /// <summary>For a wait that the other side times: its own report of a time-out should come before ours.</summary>
    public static TimeSpan WithMargin(TimeSpan time) => time + TimeSpan.FromSeconds(Math.Min(1, time.TotalSeconds));
}
