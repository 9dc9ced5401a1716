using TestBench.Engine.Cards;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>
/// APDUs over T=0, which carries data one way at a time (ISO/IEC 7816-3, clause 12.2). It fetches a response that waits behind
/// 61xx or 9000, and repeats a command with the length that 6Cxx asks for.
/// </summary>
/// <param name="transfer">Sends a header of five bytes with its data, and returns data and status.</param>
internal sealed class T0Commands(string protocol, Func<byte[], CancellationToken, byte[]> transfer) : IApduChannel
{
    public const int HeaderBytes = 5;

    private const byte MoreData = 0x61, WrongLength = 0x6C, GetResponse = 0xC0;
    private const int MostFetches = 512;

    public string Protocol => protocol;

    public byte[] Exchange(byte[] command, CancellationToken cancel)
    {
        byte[] reply = Transfer(FirstTransfer(command), cancel);
        bool sendsAndExpectsData = command.Length > HeaderBytes && command.Length == HeaderBytes + command[4] + 1;
        if (sendsAndExpectsData && reply is [0x90, 0x00])
        {
            // Such a card may hold a response without saying so. If it has none, the status of the command itself stands.
            byte[] fetched = Transfer([ClassOfFetch(command[0]), GetResponse, 0, 0, command[^1]], cancel);
            reply = fetched is [not MoreData, _] ? reply : fetched;
        }

        List<byte> data = [];
        for (int fetches = 0; reply is [.. var part, MoreData, var waiting]; fetches++)
        {
            if (fetches == MostFetches)
            {
                throw new WrongAnswerException("the card announces more data without end");
            }

            data.AddRange(part);
            reply = Transfer([ClassOfFetch(command[0]), GetResponse, 0, 0, waiting], cancel);
        }

        return [.. data, .. reply];
    }

    public byte[] ExchangeOnce(byte[] command, CancellationToken cancel)
    {
        byte[] sent = FirstTransfer(command);
        byte[] reply = transfer(sent, cancel);

        // The card was not told this Le, so it is not to blame if a reader fetches more.
        bool exceedsUnsentLe = sent.Length < command.Length && reply.Length - 2 > CommandApdu.LengthOf(command[^1]);
        return exceedsUnsentLe
            ? throw new NotTestedException("this reader fetches responses by itself, whatever Le says")
            : reply;
    }

    // A command with neither data nor Le stays at four bytes, so that the transfer knows that no data is due.
    private static byte[] FirstTransfer(byte[] command)
    {
        if (command.Length <= HeaderBytes)
        {
            return command;
        }

        int dataEnd = HeaderBytes + command[4];
        if (command[4] == 0 || command.Length < dataEnd || command.Length > dataEnd + 1)
        {
            throw new NotTestedException("T=0 carries neither an extended APDU nor one whose Lc is wrong");
        }

        return command[..dataEnd];
    }

    // The logical channel stays, without chaining and secure messaging. A GSM SIM knows only its own class.
    private static byte ClassOfFetch(byte commandClass) =>
        commandClass == 0xA0 ? commandClass : (byte)(commandClass & ((commandClass & 0x40) == 0 ? 0x03 : 0x4F));

    private byte[] Transfer(byte[] command, CancellationToken cancel)
    {
        byte[] reply = transfer(command, cancel);
        return command.Length == HeaderBytes && reply is [WrongLength, var length]
            ? transfer([.. command[..4], length], cancel)
            : reply;
    }
}
