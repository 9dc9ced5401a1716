using System.Device.Spi;

namespace TestBench.Drivers.Transports;

/// <summary>
/// A byte stream over SPI. The host clocks zeros to listen, and the device sends zeros when it has nothing to say.
/// </summary>
internal sealed class SpiChannel(SpiDevice spi) : IByteChannel
{
    private const int PollBytes = 32;
    private const int ListenBytes = 512;

    private readonly int _largestTransfer = SpiBusInfo.BufferSize is > 0 and < SimulatorBus.LargestTransfer and var size
        ? size
        : SimulatorBus.LargestTransfer;

    private readonly ByteQueue _received = new();
    private bool _deviceIsSending;

    public int Read(Span<byte> buffer, TimeSpan wait)
    {
        var deadline = new Deadline(wait);
        int count = _received.Take(buffer, TimeSpan.Zero);
        while (count == 0)
        {
            Write(new byte[_deviceIsSending ? ListenBytes : PollBytes]);
            count = _received.Take(buffer, TimeSpan.Zero);
            if (count > 0 || deadline.Passed)
            {
                break;
            }

            Thread.Sleep(1);
        }

        return count;
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        for (int start = 0; start < bytes.Length; start += _largestTransfer)
        {
            byte[] heard = new byte[Math.Min(_largestTransfer, bytes.Length - start)];
            try
            {
                spi.TransferFullDuplex(bytes.Slice(start, heard.Length), heard);
            }
            catch (IOException e)
            {
                throw new BenchException($"SPI failed: {e.Message}", e);
            }

            if (_deviceIsSending || heard.AsSpan().ContainsAnyExcept((byte)0))
            {
                _received.Add(heard);
            }

            _deviceIsSending = heard[^1] != 0;
        }
    }

    public void Dispose() => spi.Dispose();
}
