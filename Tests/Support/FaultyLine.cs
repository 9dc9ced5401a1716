using TestBench.Drivers;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Transports;
using TestBench.Engine.Statistics;

namespace TestBench.Tests.Support;

internal enum LineFault
{
    None,
    Unplug,
    Stall,
    CorruptToHost,
    CorruptFromHost,
    ShortReads,
    SplitPackets,
    PowerUpGarbage,

    // These change a whole SCPI reply, so the instrument makes them and the line leaves them alone.
    LineFeedInBlock,
    NoLineFeedAfterBlock,
    EmptyReply,
    NotANumber,
}

/// <summary>The line in front of a simulator. It counts bytes, and breaks in one way at one of them.</summary>
/// <param name="atByte">Counted from the host for <see cref="LineFault.CorruptFromHost"/>, else towards it.</param>
internal sealed class FaultyLine(LineFault fault = LineFault.None, long atByte = 0, long seed = 0)
{
    private readonly SeededRandom _random = new(seed, "line");

    public long BytesToHost { get; private set; }

    public long BytesFromHost { get; private set; }

    public bool Struck { get; set; }

    public Service Before(Service equipment) => (client, stop) => equipment(new Channel(this, client), stop);

    /// <summary>For SPI, where the clock never stops: a slave that is stuck or unplugged leaves MISO low or high.</summary>
    public Action<byte[]> Before(Action<byte[]> slave) => transfer =>
    {
        Receive(transfer);
        slave(transfer);
        BytesToHost += transfer.Length;
        Struck |= fault is LineFault.Stall or LineFault.Unplug && BytesToHost > atByte;
        if (Struck && fault is LineFault.Stall or LineFault.Unplug)
        {
            Array.Fill(transfer, fault == LineFault.Stall ? byte.MinValue : byte.MaxValue);
        }

        Corrupt(LineFault.CorruptToHost, transfer, BytesToHost - transfer.Length);
    };

    private void Corrupt(LineFault direction, Span<byte> bytes, long start)
    {
        if (fault == direction && atByte >= start && atByte < start + bytes.Length)
        {
            bytes[(int)(atByte - start)] ^= (byte)(1 << _random.Next(8));
            Struck = true;
        }
    }

    private void Receive(Span<byte> bytes)
    {
        Corrupt(LineFault.CorruptFromHost, bytes, BytesFromHost);
        BytesFromHost += bytes.Length;
    }

    private int Read(IByteChannel client, Span<byte> buffer, TimeSpan wait)
    {
        if (Struck && fault == LineFault.Unplug)
        {
            throw new BenchException("unplugged");
        }

        int count = client.Read(buffer, wait);
        Receive(buffer[..count]);
        return Struck && fault == LineFault.Stall ? 0 : count;
    }

    private void Write(IByteChannel client, byte[] bytes)
    {
        int before = (int)Math.Clamp(atByte - BytesToHost, 0, bytes.Length);
        Corrupt(LineFault.CorruptToHost, bytes, BytesToHost);
        BytesToHost += bytes.Length;
        switch (fault)
        {
            case LineFault.Unplug or LineFault.Stall when before < bytes.Length:
                // Noted first: a driver that needs none of the lost bytes may finish at once.
                Struck = true;
                client.Write(bytes.AsSpan(0, before));
                if (fault == LineFault.Unplug)
                {
                    throw new BenchException("unplugged");
                }

                break;
            case LineFault.SplitPackets when before < bytes.Length && !Struck:
                Struck = true;
                client.Write(bytes.AsSpan(0, before));
                Thread.Sleep(20);
                client.Write(bytes.AsSpan(before));
                break;
            case LineFault.ShortReads when before < bytes.Length && !Struck:
                Struck = true;
                client.Write(bytes.AsSpan(0, before));
                Trickle(client, bytes.AsSpan(before));
                break;
            case LineFault.PowerUpGarbage when !Struck:
                Struck = true;
                client.Write([.. _random.Bytes(1 + _random.Next(200)), .. bytes]);
                break;
            default:
                client.Write(bytes);
                break;
        }
    }

    // The pauses make each of the host's reads return a few bytes only.
    private void Trickle(IByteChannel client, ReadOnlySpan<byte> bytes)
    {
        for (int piece = 0; piece < 20 && !bytes.IsEmpty; piece++)
        {
            int count = Math.Min(bytes.Length, 1 + _random.Next(3));
            client.Write(bytes[..count]);
            bytes = bytes[count..];
            Thread.Sleep(1);
        }

        client.Write(bytes);
    }

    private sealed class Channel(FaultyLine line, IByteChannel client) : IByteChannel
    {
        public int Read(Span<byte> buffer, TimeSpan wait) => line.Read(client, buffer, wait);

        public void Write(ReadOnlySpan<byte> bytes) => line.Write(client, bytes.ToArray());

        public void Dispose() => client.Dispose();
    }
}
