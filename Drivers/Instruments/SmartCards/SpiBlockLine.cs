using System.Buffers.Binary;
using System.Device.Spi;
using TestBench.Drivers.Transports;
using TestBench.Engine.Coding;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>The blocks of T=1' on SPI: NAD, PCB, two bytes of LEN, the information and a CRC, high bytes first.</summary>
/// <param name="parameters">Null until the card has given them.</param>
/// <param name="allowance">Added to the block waiting time, for the computer.</param>
internal sealed class SpiBlockLine(SpiDevice spi, InterfaceParameters? parameters, TimeSpan allowance) : IBlockLine
{
    public const int MostInformationBytes = 4089;

    private const byte ToCard = 0x21, FromCard = 0x12;
    private const int CheckBytes = 2;

    private static readonly Crc X25 = new(16, 0x1021, 0xFFFF, reflectIn: true, reflectOut: true, 0xFFFF);

    private readonly TimeSpan _waitingTime = parameters?.BlockWaitingTime ?? TimeSpan.FromMilliseconds(300);
    private readonly TimeSpan _guardTime = parameters?.GuardTime ?? TimeSpan.FromMicroseconds(200);
    private readonly TimeSpan _pollTime = parameters?.PollTime ?? TimeSpan.FromMilliseconds(1);
    private readonly int _accessBytes = parameters?.AccessBytes switch
    {
        null => 16,
        0 or > SimulatorBus.LargestTransfer => SimulatorBus.LargestTransfer,
        int bytes => bytes,
    };

    public int LargestInformation => MostInformationBytes;

    public void Send(T1Block block, CancellationToken cancel)
    {
        int length = block.Information.Length;
        byte[] bytes = [ToCard, block.Pcb, (byte)(length >> 8), (byte)length, .. block.Information];
        ulong check = X25.OfBytes(bytes);
        Transfer([.. bytes, (byte)(check >> 8), (byte)check], cancel);
    }

    public T1Block? Receive(int waitingTimes, out BlockFault fault, CancellationToken cancel)
    {
        var deadline = new Deadline((_waitingTime * waitingTimes) + allowance);
        byte address;
        while ((address = Read(1, cancel)[0]) is 0x00 or 0xFF)
        {
            if (deadline.Passed)
            {
                fault = BlockFault.Silence;
                return null;
            }

            Deadline.Sleep(_pollTime, cancel);
        }

        byte[] prologue = [address, .. Read(3, cancel)];
        int length = Math.Min((int)BinaryPrimitives.ReadUInt16BigEndian(prologue.AsSpan(2)), MostInformationBytes);
        byte[] rest = Read(length + CheckBytes, cancel);
        bool isIntact = address == FromCard
            && X25.OfBytes([.. prologue, .. rest[..length]]) == BinaryPrimitives.ReadUInt16BigEndian(rest.AsSpan(length));
        fault = isIntact ? BlockFault.None : BlockFault.Damaged;
        return isIntact ? new T1Block(prologue[1], rest[..length]) : null;
    }

    // SPI has no echo, so a mute chip looks like a loose wire.
    public Exception Silence(CancellationToken cancel) =>
        BenchException.Timeout("nothing answers on SPI; check the wiring and the chip's supply");

    private byte[] Read(int count, CancellationToken cancel) => Transfer(new byte[count], cancel);

    private byte[] Transfer(byte[] sent, CancellationToken cancel)
    {
        byte[] heard = new byte[sent.Length];
        for (int start = 0; start < sent.Length; start += _accessBytes)
        {
            cancel.ThrowIfCancellationRequested();
            Deadline.Sleep(_guardTime, cancel);
            int count = Math.Min(_accessBytes, sent.Length - start);
            try
            {
                spi.TransferFullDuplex(sent.AsSpan(start, count), heard.AsSpan(start, count));
            }
            catch (IOException e)
            {
                throw new BenchException($"SPI failed: {e.Message}", e);
            }
        }

        return heard;
    }
}
