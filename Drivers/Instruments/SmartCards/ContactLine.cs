using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>A card's I/O contact behind a UART. It is one wire, so all that is sent comes back as an echo.</summary>
/// <param name="allowance">Added to each of the standard's waiting times, for the adapter and the computer.</param>
internal sealed class ContactLine(ContactPort port, TimeSpan allowance, TimeSpan timeout)
{
    // From a character of the card to the next of the reader: 16 etu in T=0, and 22 in T=1.
    private const int TurnaroundEtu = 22;
    private const int CharacterEtu = 12;

    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(50);

    /// <summary>The elementary time unit: the length of one bit.</summary>
    public TimeSpan Etu { get; set; }

    public int ExtraGuardEtu { get; set; }

    /// <summary>In the inverse convention, a low level is a 1 and the highest bit comes first.</summary>
    public bool IsInverse { get; set; }

    public static byte Inverse(byte value) => (byte)Enumerable.Range(0, 8).Sum(bit => ((~value >> bit) & 1) << (7 - bit));

    public void Send(byte[] bytes, CancellationToken cancel)
    {
        Deadline.Sleep(Etu * TurnaroundEtu, cancel);
        foreach (byte[] piece in bytes.Select(Coded).Chunk(ExtraGuardEtu > 0 ? 1 : bytes.Length))
        {
            port.Channel.Write(piece);
            foreach (byte sent in piece)
            {
                var echo = port.Read((Etu * CharacterEtu * piece.Length) + timeout, cancel)
                    ?? throw BenchException.Timeout("the reader gives no echo; check its cable and its supply");

                // A card that asks for a character again pulls the stop bit low, which damages the echo.
                if (echo.IsDamaged || echo.Value != sent)
                {
                    throw new BenchException("the echo is not what was sent: the line is disturbed, or the card talks over it");
                }
            }

            Deadline.Sleep(Etu * ExtraGuardEtu, cancel);
        }
    }

    /// <summary>Null if the card stays silent. Throws for a damaged character, since a UART cannot ask for it again.</summary>
    public byte? Receive(TimeSpan waitingTime, CancellationToken cancel) => Intact(ReceiveAsItComes(waitingTime, cancel));

    /// <summary>The same with no allowance, for a character that is not due.</summary>
    public byte? ReceiveWithin(TimeSpan time, CancellationToken cancel) => Intact(Read(time, cancel));

    /// <summary>For a caller that can deal with a damaged character.</summary>
    public Character? ReceiveAsItComes(TimeSpan waitingTime, CancellationToken cancel) => Read(waitingTime + allowance, cancel);

    public void Drain(CancellationToken cancel)
    {
        if (!port.Drain(Quiet, timeout, cancel))
        {
            throw BenchException.Timeout("the card's line never falls quiet; check the reader's 'clock' and 'reset'");
        }
    }

    /// <summary>Blames the card for its silence, once an echo has shown that the reader is still there.</summary>
    public Exception Silence(CancellationToken cancel)
    {
        RequireEcho(cancel);
        return new WrongAnswerException("the card does not answer within its waiting time");
    }

    /// <summary>Throws unless the reader is still there. The card is left in reset.</summary>
    public void RequireEcho(CancellationToken cancel)
    {
        // Held in reset, the card cannot take the probe for a part of a command.
        port.HoldInReset(true);
        Drain(cancel);
        Send([0xFF], cancel);
    }

    private static byte? Intact(Character? character) => character is { IsDamaged: true }
        ? throw new BenchException("a character from the card has a parity or framing error; check its contacts and 'clock'")
        : character?.Value;

    private Character? Read(TimeSpan time, CancellationToken cancel) =>
        port.Read(time, cancel) is { } character ? character with { Value = Coded(character.Value) } : null;

    private byte Coded(byte value) => IsInverse ? Inverse(value) : value;
}
