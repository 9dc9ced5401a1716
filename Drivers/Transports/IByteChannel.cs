namespace TestBench.Drivers.Transports;

/// <summary>Bytes both ways over a serial line, a socket or SPI. A lost channel throws <see cref="BenchException"/>.</summary>
internal interface IByteChannel : IDisposable
{
    /// <summary>The other end is known to have gone.</summary>
    bool HasHungUp => false;

    /// <summary>Returns what has arrived, or 0 if nothing does within <paramref name="wait"/>.</summary>
    int Read(Span<byte> buffer, TimeSpan wait);

    void Write(ReadOnlySpan<byte> bytes);
}

internal static class ByteChannelExtensions
{
    /// <summary>Like <see cref="IByteChannel.Read"/>, but a long wait can be cancelled.</summary>
    public static int Read(this IByteChannel channel, Span<byte> buffer, Deadline deadline, CancellationToken cancel)
    {
        int count;
        do
        {
            cancel.ThrowIfCancellationRequested();
            count = channel.Read(buffer, deadline.NextWait);
        }
        while (count == 0 && !deadline.Passed);
        return count;
    }

    /// <summary>Fills the buffer. False if the channel falls silent for <paramref name="patience"/> first.</summary>
    public static bool Fill(this IByteChannel channel, Span<byte> buffer, TimeSpan patience, CancellationToken cancel)
    {
        while (!buffer.IsEmpty)
        {
            int count = channel.Read(buffer, new Deadline(patience), cancel);
            if (count == 0)
            {
                return false;
            }

            buffer = buffer[count..];
        }

        return true;
    }

    /// <summary>Drops input until the channel has been quiet for <paramref name="quiet"/>. False if it never is.</summary>
    public static bool Drain(this IByteChannel channel, TimeSpan quiet, TimeSpan patience, CancellationToken cancel)
    {
        Span<byte> scrap = stackalloc byte[4096];
        var deadline = new Deadline(quiet + patience);
        while (channel.Read(scrap, new Deadline(quiet), cancel) > 0)
        {
            if (deadline.Passed)
            {
                return false;
            }
        }

        return true;
    }
}
