using TestBench.Drivers.Instruments.SmartCards;

namespace TestBench.Drivers.Instruments.Cards;

/// <summary>APDUs through a PN532, which does the blocks of ISO/IEC 14443-4 itself. Long ones cross to it in pieces.</summary>
/// <param name="askChip">Sends a command to the chip, and returns the data of its answer.</param>
internal sealed class Pn532ApduChannel(Func<byte[], byte[]> askChip) : IApduChannel
{
    private const byte InDataExchange = 0x40, FirstTarget = 1, MoreInformation = 0x40, ErrorBits = 0x3F;
    private const byte CardSilent = 0x01;

    // What a normal frame has room for.
    private const int PieceBytes = 252;
    private const int MostPieces = 1024;

    public string Protocol => "ISO/IEC 14443-4 at 106 kbit/s";

    public byte[] Exchange(byte[] command, CancellationToken cancel)
    {
        byte[][] pieces = [.. command.Chunk(PieceBytes)];
        foreach (byte[] piece in pieces[..^1])
        {
            Transfer(FirstTarget | MoreInformation, piece, cancel);
        }

        List<byte> response = [];
        for (int count = 0; count < MostPieces; count++)
        {
            byte[] reply = Transfer(FirstTarget, count == 0 ? pieces[^1] : [], cancel);
            response.AddRange(reply.AsSpan(1));
            if ((reply[0] & MoreInformation) == 0)
            {
                return [.. response];
            }
        }

        throw new WrongAnswerException("the card's response does not end");
    }

    /// <summary>Returns the chip's status and the data.</summary>
    private byte[] Transfer(byte target, byte[] piece, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        byte[] reply = askChip([InDataExchange, target, .. piece]);
        return (reply is [var status, ..] ? status & ErrorBits : ErrorBits) switch
        {
            0 => reply,
            CardSilent => throw new WrongAnswerException("the card does not answer within its waiting time"),

            // The chip gives "protocol error" and "invalid frame" for a disturbed field too, so neither blames the card.
            var error => throw new BenchException($"the PN532 reports the error {error:X2}; check how the card lies on it"),
        };
    }
}
