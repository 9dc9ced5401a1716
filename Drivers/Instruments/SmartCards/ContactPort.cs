using System.Buffers.Binary;
using System.IO.Ports;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>The serial port of a raw reader, with the modem line that drives the card's RST.</summary>
/// <param name="resetLine">rts or dtr, with a minus sign if the card is in reset while that line is off.</param>
/// <param name="simulator">A pty has no modem line and no speed, so the simulator is told of both on this bus.</param>
internal sealed class ContactPort(IByteChannel channel, string resetLine, SimulatorBus? simulator) : IDisposable
{
    public IByteChannel Channel => channel;

    public void HoldInReset(bool isHeld)
    {
        if (simulator is not null)
        {
            simulator.Write([isHeld ? (byte)1 : (byte)0]);
            return;
        }

        // Many readers draw their supply from the other line.
        bool level = isHeld != resetLine.StartsWith('-');
        bool isRts = resetLine.EndsWith("rts", StringComparison.Ordinal);
        ((SerialChannel)channel).Configure("set its modem lines", port =>
        {
            port.RtsEnable = !isRts || level;
            port.DtrEnable = isRts || level;
        });
    }

    /// <param name="isInverse">A UART sees the even parity of the inverse convention as odd.</param>
    public void SetFormat(int baud, bool isInverse)
    {
        if (simulator is not null)
        {
            byte[] word = new byte[sizeof(int)];
            BinaryPrimitives.WriteInt32LittleEndian(word, baud);
            simulator.Write(word);
        }

        (channel as SerialChannel)?.Configure($"work at {baud} Bd; lower 'maxBaud'", port =>
        {
            port.BaudRate = baud;
            if (simulator is null)
            {
                port.ParityReplace = 0;
                port.Parity = isInverse ? Parity.Odd : Parity.Even;
            }
        });
    }

    public void Dispose()
    {
        channel.Dispose();
        simulator?.Dispose();
    }
}
