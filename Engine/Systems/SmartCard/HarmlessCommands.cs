using TestBench.Engine.Cards;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.SmartCard;

/// <summary>
/// The one gate between the suite and a card. It lets through what it knows to change nothing, and no more: a list of what is
/// dangerous could never be whole. The terminal adds only GET RESPONSE, the same command with another Le, PPS and empty or
/// supervisory blocks.
/// </summary>
internal static class HarmlessCommands
{
    /// <summary>
    /// Fills names that no application has. A broken card may take any part of such a name for a command, and then reads SELECT.
    /// </summary>
    public const byte Filler = CommandApdu.Select;

    private const byte InvalidClass = 0xFF, ByName = 0x04;

    /// <summary>ISO/IEC 7816-4 gives the instruction 02 no meaning, but some applications do.</summary>
    private static readonly byte[] Unassigned = [0x00, 0x02, 0x00, 0x00];

    /// <summary>Throws, before anything is sent, unless the whole call is harmless.</summary>
    public static void Require(FunctionCall call)
    {
        bool mayBeInApplication = false;
        foreach (var (index, move) in CardScript.Of(call).Moves.Index().Where(each => each.Item.IsCommand))
        {
            var command = new CommandApdu(move.Bytes);
            bool holdsOnlyFiller = move.Bytes.Skip(CommandApdu.DataStart).All(value => value == Filler);
            bool isHarmless = move.Bytes.SequenceEqual(Unassigned) ? !mayBeInApplication : OnlyReads(move.Bytes);
            if (!isHarmless || (move.LinkBytes is not null && !holdsOnlyFiller))
            {
                // Only the header is quoted, since the rest may be a PIN.
                string start = Convert.ToHexString(move.Bytes, 0, 2);
                throw new InputException(
                    $"{call.Function.Name}: entry {index + 1}, which begins {start}, is not known to be harmless, "
                    + "so nothing is sent; for other commands, use the step 'the card is sent the APDU'");
            }

            bool namesNoApplication = move.Bytes[2] == ByName && command.Data.Length >= 5 && holdsOnlyFiller;
            mayBeInApplication |= command.Instruction == CommandApdu.Select && !namesNoApplication;
        }
    }

    private static bool OnlyReads(byte[] command) => command switch
    {
        [0x00, CommandApdu.Select, ..] => true,
        [0x00, CommandApdu.GetChallenge or CommandApdu.ReadBinary or CommandApdu.GetResponse, 0x00, 0x00, _] => true,
        [InvalidClass, CommandApdu.Select, 0x00, 0x0C, 0x02, 0x3F, 0x00] => true,
        _ => false,
    };
}
