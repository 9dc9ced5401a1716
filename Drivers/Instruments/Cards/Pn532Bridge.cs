using System.Device.I2c;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Cards;

/// <summary>
/// A PN532 on a serial line or SPI, shown to Iot.Device's class as if on I²C, where each read is one whole frame. The class's
/// own modes report a damaged frame as "no card", which would blame the card; its serial mode also takes no stream.
/// </summary>
internal sealed class Pn532Bridge(IByteChannel channel, TimeSpan timeout) : I2cDevice
{
    private const byte Ready = 1;
    private const byte DataExchanged = 0x41, CrcError = 0x02, ParityError = 0x03;

    private readonly Queue<byte[]> _frames = [];

    public override I2cConnectionSettings ConnectionSettings { get; } = new(0, Iot.Device.Pn532.Pn532.I2cDefaultAddress);

    /// <summary>The first fault of the line. The class swallows exceptions from a write.</summary>
    public BenchException? Failure { get; private set; }

    /// <summary>Sends a command past the class, whose buffers are too short for APDUs. Returns the data of the answer.</summary>
    public byte[] Ask(byte[] command) => Exchange(Pn532Frame.Encode([0xD4, .. command])) is [_, var code, .. var data]
        && code == command[0] + 1
            ? data
            : throw new BenchException("the PN532 answers another command than it was sent; check the wiring");

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        _frames.Clear();
        if (Failure is not null)
        {
            throw Failure;
        }

        try
        {
            // The class starts its first frame with a run of zeros; on a serial line, 55 55 before them wakes the chip.
            byte[] wake = buffer.StartsWith(new byte[4]) && channel is not Pn532SpiChannel ? [0x55, 0x55, .. new byte[16]] : [];
            byte[] response = Exchange([.. wake, 0, 0, .. buffer.TrimStart((byte)0), 0]);
            if (response is [_, DataExchanged, CrcError or ParityError, ..])
            {
                throw new BenchException("the card's answer was damaged on the air; check how the card lies on the PN532");
            }

            _frames.Enqueue(Pn532Frame.Ack.ToArray());
            _frames.Enqueue(Pn532Frame.Encode(response));
        }
        catch (BenchException e)
        {
            Failure = e;
            throw;
        }
    }

    public override void Read(Span<byte> buffer)
    {
        buffer.Clear();
        buffer[0] = _frames.Count > 0 ? Ready : (byte)0;
        if (buffer.Length > 1 && _frames.TryDequeue(out byte[]? frame))
        {
            frame.AsSpan(0, Math.Min(frame.Length, buffer.Length - 1)).CopyTo(buffer[1..]);
        }
    }

    public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        Write(writeBuffer);
        Read(readBuffer);
    }

    protected override void Dispose(bool disposing)
    {
        channel.Dispose();
        base.Dispose(disposing);
    }

    private byte[] Exchange(byte[] frame)
    {
        channel.Write(frame);
        return Pn532Frame.Read(channel, timeout, CancellationToken.None) is []
            && Pn532Frame.Read(channel, timeout, CancellationToken.None) is [0xD5, _, ..] response
            ? response
            : throw new BenchException("a frame from the PN532 is damaged or refuses the command; check the wiring");
    }
}
