using System.Device.Spi;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.Cards;

/// <summary>
/// A PN532's frames over SPI as a byte stream. Each frame is one transfer, so the controller's own chip select serves.
/// </summary>
internal sealed class Pn532SpiChannel(SpiDevice spi) : IByteChannel
{
    public const byte DataWrite = 1, StatusRead = 2, DataRead = 3;

    private const int LongestFrame = 275;

    private readonly ByteQueue _received = new();
    private bool _ackDue;

    public int Read(Span<byte> buffer, TimeSpan wait)
    {
        int count = _received.Take(buffer, TimeSpan.Zero);
        if (count > 0)
        {
            return count;
        }

        if (Transfer([StatusRead, 0])[1] == 1)
        {
            _received.Add(Transfer([DataRead, .. new byte[_ackDue ? Pn532Frame.Ack.Length : LongestFrame]]).AsSpan(1));
            _ackDue = false;
        }
        else if (wait > TimeSpan.Zero)
        {
            Thread.Sleep(1);
        }

        return _received.Take(buffer, TimeSpan.Zero);
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        // Selecting the chip wakes it, and its oscillator then needs up to 2 ms.
        Transfer([StatusRead, 0]);
        Thread.Sleep(2);
        Transfer([DataWrite, .. bytes]);
        _ackDue = true;
    }

    public void Dispose() => spi.Dispose();

    private byte[] Transfer(byte[] sent)
    {
        byte[] heard = new byte[sent.Length];
        spi.TransferFullDuplex(sent, heard);
        return heard;
    }
}
