namespace TestBench.Engine.Cards;

/// <summary>A command APDU of ISO/IEC 7816-4, with short lengths.</summary>
internal sealed record CommandApdu(byte[] Bytes)
{
    public const int HeaderBytes = 4, DataStart = 5;
    public const byte Select = 0xA4, GetChallenge = 0x84, ReadBinary = 0xB0, GetResponse = 0xC0;

    public byte Instruction => Bytes[1];

    /// <summary>Whether Lc agrees with the bytes that follow it.</summary>
    public bool IsWellFormed => Bytes.Length <= DataStart || (Bytes[4] > 0 && BytesAfterData is 0 or 1);

    public byte[] Data => Bytes.Length > DataStart ? [.. Bytes.Skip(DataStart).Take(Bytes[4])] : [];

    public bool HasLe => Bytes.Length == DataStart || (Bytes.Length > DataStart && BytesAfterData == 1);

    /// <summary>Ne, the most bytes that the response may hold.</summary>
    public int MostExpected => HasLe ? LengthOf(Bytes[^1]) : 0;

    private int BytesAfterData => Bytes.Length - DataStart - Bytes[4];

    /// <summary>In Le, and behind 61 and 6C, a zero stands for 256.</summary>
    public static int LengthOf(byte code) => code == 0 ? 256 : code;

    public override string ToString() => Convert.ToHexString(Bytes);
}

/// <summary>One command, and the card's response with its status word.</summary>
internal sealed record ApduPair(CommandApdu Command, byte[] Response)
{
    public const byte MoreData = 0x61, WrongLe = 0x6C;

    public byte[] Data => Response[..^2];

    public byte Sw1 => Response[^2];

    public byte Sw2 => Response[^1];

    public int StatusWord => (Sw1 << 8) | Sw2;

    public override string ToString() => $"{Command} is answered by {Convert.ToHexString(Response)}";
}

/// <summary>A command with those that the card's answers called for: a repetition after 6Cxx, GET RESPONSE after 61xx.</summary>
internal sealed record ApduExchange(IReadOnlyList<ApduPair> Pairs)
{
    private const int MostFetches = 300;

    public CommandApdu Command => Pairs[0].Command;

    public byte[] Data => [.. Pairs.SelectMany(pair => pair.Data)];

    public int StatusWord => Pairs[^1].StatusWord;

    public bool IsCompleted => StatusWord == 0x9000;

    /// <summary>Data and status word, in hexadecimal.</summary>
    public string Outcome => $"{Convert.ToHexString(Data)}{StatusWord:X4}";

    /// <param name="transfer">Sends one command, and returns the response as it came.</param>
    public static ApduExchange Run(byte[] command, Func<byte[], byte[]> transfer)
    {
        List<ApduPair> pairs = [];
        void Send(byte[] bytes)
        {
            byte[] response = transfer(bytes);
            BreachException.Unless(response.Length >= 2, "the card's response has no status word");
            pairs.Add(new ApduPair(new CommandApdu(bytes), response));
        }

        void SendWithRightLe(byte[] bytes)
        {
            Send(bytes);
            if (pairs[^1] is { Sw1: ApduPair.WrongLe, Command.HasLe: true } refused)
            {
                Send([.. bytes[..^1], refused.Sw2]);
            }
        }

        SendWithRightLe(command);
        for (int fetches = 0; pairs[^1].Sw1 == ApduPair.MoreData; fetches++)
        {
            BreachException.Unless(fetches < MostFetches, "the card announces more data without end");
            SendWithRightLe([0x00, CommandApdu.GetResponse, 0, 0, pairs[^1].Sw2]);
        }

        return new ApduExchange(pairs);
    }
}
