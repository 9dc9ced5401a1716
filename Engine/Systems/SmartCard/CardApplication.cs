using TestBench.Engine.Cards;
using TestBench.Engine.Statistics;

namespace TestBench.Engine.Systems.SmartCard;

/// <summary>The commands of the reference card. It has a master file and nothing in it, and gives challenges.</summary>
internal class CardApplication
{
    private const byte ById = 0x00, ByName = 0x04;
    private const byte GivesFci = 0x00, GivesFcp = 0x04, GivesNothing = 0x0C;

    private byte[] _waiting = [];

    /// <summary>The master file's descriptor, identifier, life cycle and name. It is longer than one block of 32 bytes.</summary>
    public byte[] FileControl { get; init; } =
        [0x82, 0x01, 0x38, 0x83, 0x02, 0x3F, 0x00, 0x8A, 0x01, 0x05, 0x85, 0x18, .. "TestBench reference card"u8];

    public long Seed { get; init; } = 7816;

    /// <summary>It runs on through resets.</summary>
    protected SeededRandom Random
    {
        get => field ??= new SeededRandom(Seed);
        set;
    }

    /// <summary>Whether an instruction's P3 counts bytes that the card sends. T=0 needs to know.</summary>
    public static bool SendsData(byte instruction) =>
        instruction is CommandApdu.GetChallenge or CommandApdu.ReadBinary or CommandApdu.GetResponse;

    public virtual void Reset() => _waiting = [];

    /// <summary>Returns the response with its status word.</summary>
    public virtual byte[] Execute(CommandApdu command)
    {
        byte[] waiting = _waiting;
        _waiting = [];
        if (command.Bytes.Length < CommandApdu.HeaderBytes || !command.IsWellFormed)
        {
            return [0x67, 0x00];
        }

        return command.Instruction switch
        {
            _ when command.Bytes[0] != 0x00 => [0x6E, 0x00],
            CommandApdu.Select => Select(command),
            CommandApdu.GetChallenge => [.. Challenge(command.MostExpected), 0x90, 0x00],
            CommandApdu.GetResponse => Fetch(waiting, command.MostExpected),
            CommandApdu.ReadBinary => [0x69, 0x86],
            _ => [0x6D, 0x00],
        };
    }

    protected virtual byte[] Challenge(int count) => Random.Bytes(count);

    /// <summary>Gives as much as was asked for, and keeps the rest for GET RESPONSE.</summary>
    protected virtual byte[] Deliver(byte[] data, int mostExpected)
    {
        _waiting = [.. data.Skip(mostExpected)];
        return _waiting.Length == 0 ? [.. data, 0x90, 0x00] : [.. data[..mostExpected], ApduPair.MoreData, (byte)_waiting.Length];
    }

    private byte[] Fetch(byte[] waiting, int mostExpected)
    {
        if (waiting.Length >= mostExpected)
        {
            return Deliver(waiting, mostExpected);
        }

        _waiting = waiting;
        return waiting.Length == 0 ? [0x69, 0x85] : [ApduPair.WrongLe, (byte)waiting.Length];
    }

    private byte[] Select(CommandApdu command) => (command.Bytes[2], command.Bytes[3], command.Data) switch
    {
        (not (ById or ByName), _, _) or (_, not (GivesFci or GivesFcp or GivesNothing), _) => [0x6A, 0x86],
        (ById, _, { Length: not 2 }) => [0x6A, 0x87],
        (ById, GivesNothing, [0x3F, 0x00]) => [0x90, 0x00],
        (ById, GivesFcp, [0x3F, 0x00]) => Deliver([0x62, (byte)FileControl.Length, .. FileControl], command.MostExpected),
        (ById, GivesFci, [0x3F, 0x00]) => Deliver([0x6F, (byte)FileControl.Length, .. FileControl], command.MostExpected),
        _ => [0x6A, 0x82],
    };
}
