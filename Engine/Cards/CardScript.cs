using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Engine.Cards;

/// <summary>Which request for protocol and parameters (PPS) the terminal sends after the answer to reset.</summary>
internal enum PpsKind
{
    /// <summary>None if the protocol is the card's first, and otherwise one without a rate.</summary>
    Needed,
    [Word("no-rate")]
    NoRate,
    [Word("default-rate")]
    DefaultRate,
    [Word("own-rate")]
    OwnRate,
    [Word("wrong-check")]
    WrongCheck,
    [Word("reserved-protocol")]
    ReservedProtocol,
}

internal enum MoveKind
{
    Command,

    /// <summary>A command whose last block is first sent with a wrong check.</summary>
    [Word("wrong-check")]
    WrongCheck,

    /// <summary>A command whose last block is first sent with the wrong N(S).</summary>
    [Word("wrong-number")]
    WrongNumber,

    /// <summary>An R-block that asks for the card's last I-block.</summary>
    Again,
    Ifs,
    Resynch,
}

/// <summary>One thing that the terminal does. All but a plain command belong to T=1.</summary>
/// <param name="Bytes">The command, or the size that S(IFS request) announces.</param>
/// <param name="LinkBytes">Chains the command in links of this size, where the card would take longer ones.</param>
internal sealed record CardMove(MoveKind Kind, byte[] Bytes, int? LinkBytes = null)
{
    public bool IsCommand => Kind is MoveKind.Command or MoveKind.WrongCheck or MoveKind.WrongNumber;
}

/// <summary>The input of a card's function: all that the terminal is to send after one reset.</summary>
internal sealed record CardScript(PpsKind Pps, IReadOnlyList<CardMove> Moves)
{
    public const int LargestBlock = 254;

    private const int LongestCommand = 261;

    public static CardScript Of(FunctionCall call)
    {
        var input = call.Message;
        string name = call.Function.Name;
        input.AllowKeys(name switch
        {
            CardFunctionNames.Apdu => ["commands"],
            CardFunctionNames.T0 => ["pps", "commands"],
            CardFunctionNames.T1 => ["pps", "moves"],
            _ => [],
        });
        var pps = input["pps"].IsNull ? PpsKind.Needed : input["pps"].OneOf<PpsKind>();
        var commands = input["commands"].ItemsIfAny().Select(command => PlainMove(command, name == CardFunctionNames.T0));
        return new CardScript(pps, [.. commands, .. input["moves"].ItemsIfAny().Select(MoveOf)]);
    }

    private static CardMove PlainMove(Message command, bool isForT0)
    {
        byte[] bytes = CommandOf(command);
        return !isForT0 || new CommandApdu(bytes).IsWellFormed
            ? new CardMove(MoveKind.Command, bytes)
            : throw command.Mismatch("a command whose Lc is right, since T=0 carries no other");
    }

    private static CardMove MoveOf(Message move)
    {
        move.AllowKeys("move", "bytes", "link");
        var kind = move["move"].OneOf<MoveKind>();
        int? linkBytes = move["link"].IsNull ? null : move["link"].Integer(CommandApdu.DataStart, LargestBlock);
        return kind switch
        {
            MoveKind.Again or MoveKind.Resynch => new CardMove(kind, []),
            MoveKind.Ifs when move["bytes"].Bytes() is [> 0 and <= LargestBlock and var size] => new CardMove(kind, [size]),
            MoveKind.Ifs => throw move["bytes"].Mismatch("one byte from 01 to FE"),
            _ => new CardMove(kind, CommandOf(move["bytes"]), linkBytes),
        };
    }

    private static byte[] CommandOf(Message command) =>
        command.Bytes() is { Length: >= CommandApdu.HeaderBytes and <= LongestCommand } bytes
            ? bytes
            : throw command.Mismatch($"a command of {CommandApdu.HeaderBytes} to {LongestCommand} bytes");
}
