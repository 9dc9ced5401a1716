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
    private const int WakeAttempts = 3;

    // A sleeping chip starts its oscillator only while it is selected, and needs about 2 ms for that.
    private static readonly TimeSpan WakeTime = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan AckTime = TimeSpan.FromMilliseconds(100);

    private readonly ByteQueue _received = new();
    private bool _ackDue;
    private bool _isAwake;

    public int Read(Span<byte> buffer, TimeSpan wait)
    {
        int count = _received.Take(buffer, TimeSpan.Zero);
        if (count > 0)
        {
            return count;
        }

        if (HasFrame())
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
        byte[] transfer = [DataWrite, .. bytes];
        _ackDue = true;
        if (_isAwake)
        {
            Transfer(transfer);
            return;
        }

        // The first command only configures the chip, so it does no harm if it is heard twice.
        for (int attempt = 0; attempt < WakeAttempts && !_isAwake; attempt++)
        {
            HoldSelected();
            Transfer(transfer);
            _isAwake = AwaitAck();
        }
    }

    public void Dispose() => spi.Dispose();

    private bool HasFrame() => Transfer([StatusRead, 0])[1] == 1;

    // The chip select follows the transfer, so one long question for the status keeps it low.
    private void HoldSelected()
    {
        double bytes = WakeTime.TotalSeconds * spi.ConnectionSettings.ClockFrequency / 8;
        Transfer([StatusRead, .. new byte[(int)Math.Clamp(bytes, 1, SimulatorBus.LargestTransfer - 1)]]);
    }

    private bool AwaitAck()
    {
        for (var deadline = new Deadline(AckTime); !HasFrame(); Thread.Sleep(1))
        {
            if (deadline.Passed)
            {
                return false;
            }
        }

        return true;
    }

    private byte[] Transfer(byte[] sent)
    {
        byte[] heard = new byte[sent.Length];
        try
        {
            spi.TransferFullDuplex(sent, heard);
        }
        catch (IOException e)
        {
            throw new BenchException($"SPI failed: {e.Message}", e);
        }

        return heard;
    }
}
