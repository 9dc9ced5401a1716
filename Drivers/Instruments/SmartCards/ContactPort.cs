using System.Buffers.Binary;
using System.IO.Ports;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>A byte from the UART, which is damaged if it came with a parity or framing error.</summary>
internal readonly record struct Character(byte Value, bool IsDamaged);

/// <summary>The serial port of a raw reader, with the modem line that drives the card's RST.</summary>
/// <param name="resetLine">rts or dtr, with a minus sign if the card is in reset while that line is off.</param>
/// <param name="simulator">A pty has no modem line, speed or parity, so the simulator is told of them on this bus.</param>
internal sealed class ContactPort(IByteChannel channel, string resetLine, SimulatorBus? simulator) : IDisposable
{
    private static readonly TimeSpan RestOfMark = TimeSpan.FromSeconds(1);

    private readonly bool _marksErrors = simulator is not null || OperatingSystem.IsLinux();

    // Windows reports errors beside the data.
    private int _reportedErrors;

    public IByteChannel Channel => channel;

    /// <summary>Null if nothing comes in time.</summary>
    public Character? Read(TimeSpan time, CancellationToken cancel)
    {
        if (ReadByte(time, cancel) is not { } first)
        {
            return null;
        }

        if (!_marksErrors || first != ParityMarks.Escape)
        {
            return new Character(first, IsDamaged: Interlocked.Exchange(ref _reportedErrors, 0) > 0);
        }

        return ReadByte(RestOfMark, cancel) == ParityMarks.Escape
            ? new Character(ParityMarks.Escape, IsDamaged: false)
            : new Character(ReadByte(RestOfMark, cancel) ?? 0, IsDamaged: true);
    }

    /// <summary>Drops input, and its errors, until the line is quiet. False if it never is.</summary>
    public bool Drain(TimeSpan quiet, TimeSpan patience, CancellationToken cancel)
    {
        bool isQuiet = channel.Drain(quiet, patience, cancel);
        Interlocked.Exchange(ref _reportedErrors, 0);
        return isQuiet;
    }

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
            simulator.Write([.. word, isInverse ? (byte)1 : (byte)0]);
        }

        (channel as SerialChannel)?.Configure($"work at {baud} Bd; lower 'maxBaud'", port =>
        {
            port.BaudRate = baud;
            if (simulator is null)
            {
                port.ParityReplace = 0;
                port.Parity = isInverse ? Parity.Odd : Parity.Even;
                WatchForErrors(port);
            }
        });
    }

    public void Dispose()
    {
        channel.Dispose();
        simulator?.Dispose();
    }

    private void WatchForErrors(SerialPort port)
    {
        if (_marksErrors)
        {
            ParityMarks.SwitchOn(port.PortName);
            return;
        }

        port.ErrorReceived -= CountError;
        port.ErrorReceived += CountError;
    }

    private void CountError(object sender, SerialErrorReceivedEventArgs error) => Interlocked.Increment(ref _reportedErrors);

    private byte? ReadByte(TimeSpan time, CancellationToken cancel)
    {
        Span<byte> one = stackalloc byte[1];
        return channel.Read(one, new Deadline(time), cancel) == 1 ? one[0] : null;
    }
}
