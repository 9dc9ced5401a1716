using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Cards;

/// <summary>
/// The PN532's information frame: 00 00 FF, length, its checksum, data, their checksum, 00. In an extended frame, FF FF and two
/// bytes stand for the length.
/// </summary>
internal static class Pn532Frame
{
    public static ReadOnlySpan<byte> Ack => [0, 0, 0xFF, 0, 0xFF, 0];

    public static byte[] Encode(byte[] data)
    {
        var (high, low) = ((byte)(data.Length >> 8), (byte)data.Length);
        byte[] length = high == 0 ? [low] : [0xFF, 0xFF, high, low];
        return [0, 0, 0xFF, .. length, (byte)-(high + low), .. data, (byte)-data.Sum(value => value), 0];
    }

    /// <summary>Skips to the next start code and reads a frame: no data for an ACK, null for a damaged frame.</summary>
    public static byte[]? Read(Func<byte> next)
    {
        for (int lastTwo = 0xFFFF; lastTwo != 0x00FF;)
        {
            lastTwo = ((lastTwo << 8) | next()) & 0xFFFF;
        }

        int length = next(), check = next();
        if ((length, check) == (0xFF, 0xFF))
        {
            length = (next() << 8) | next();
            check = next() + (length >> 8);
        }

        if ((byte)(length + check) != 0 || length == 0)
        {
            return (length, check) == (0, 0xFF) ? [] : null;
        }

        byte[] data = [.. Enumerable.Range(0, length).Select(_ => next())];
        return (byte)(data.Sum(value => value) + next()) == 0 ? data : null;
    }

    public static byte[]? Read(IByteChannel channel, TimeSpan timeout, CancellationToken cancel)
    {
        var deadline = new Deadline(timeout);
        byte[] one = new byte[1];
        return Read(() => !deadline.Passed && channel.Read(one, deadline, cancel) == 1
            ? one[0]
            : throw BenchException.Timeout("the PN532 does not answer; check its wiring and its interface switches"));
    }
}
