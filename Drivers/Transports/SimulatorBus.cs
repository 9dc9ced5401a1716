using System.Device.Spi;
using TestBench.Drivers.Rigs;

namespace TestBench.Drivers.Transports;

/// <summary>
/// SPI or GPIO of <c>testbench simulate</c>, which cannot make kernel devices. A transfer crosses a socket as a 16-bit
/// length and its bytes, and as many bytes come back.
/// </summary>
internal sealed class SimulatorBus(IByteChannel channel, TimeSpan timeout) : SpiDevice
{
    public const string Prefix = "simulator:";

    /// <summary>The default limit of Linux's spidev.</summary>
    public const int LargestTransfer = 4096;

    /// <summary>Simulators take the length of a transfer in time from this, whatever the rig's clock.</summary>
    public const int ClockHz = 1_000_000;

    public override SpiConnectionSettings ConnectionSettings { get; } = new(0) { ClockFrequency = ClockHz };

    /// <summary>The address in <c>simulator:host:port</c>; null for any other value.</summary>
    public static Endpoint? EndpointOf(RigValue place, TimeSpan timeout) =>
        place.Text().StartsWith(Prefix, StringComparison.Ordinal)
        ? Endpoint.Tcp(place.Read(text => TcpAddress.Parse(text[Prefix.Length..])), timeout)
        : null;

    /// <summary>The other end: answers each transfer with <paramref name="respond"/>, which overwrites its bytes.</summary>
    public static void Serve(IByteChannel client, Action<byte[]> respond, CancellationToken stop)
    {
        byte[] length = new byte[2];
        while (client.Fill(length, TimeSpan.MaxValue, stop))
        {
            byte[] bytes = new byte[length[0] | (length[1] << 8)];
            client.Fill(bytes, TimeSpan.MaxValue, stop);
            respond(bytes);
            client.Write(bytes);
        }
    }

    public override void Read(Span<byte> buffer) => TransferFullDuplex(new byte[buffer.Length], buffer);

    public override void Write(ReadOnlySpan<byte> buffer) => TransferFullDuplex(buffer, new byte[buffer.Length]);

    public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(readBuffer.Length, writeBuffer.Length);
        if (writeBuffer.Length > LargestTransfer)
        {
            throw new IOException("Error 90 performing SPI data transfer.");
        }

        channel.Write([(byte)writeBuffer.Length, (byte)(writeBuffer.Length >> 8), .. writeBuffer]);
        if (!channel.Fill(readBuffer, timeout, CancellationToken.None))
        {
            throw BenchException.Timeout("the simulator does not answer");
        }
    }

    protected override void Dispose(bool disposing)
    {
        channel.Dispose();
        base.Dispose(disposing);
    }
}
