namespace TestBench.Engine.Cards;

/// <summary>A terminal that holds a card to T=0 (ISO/IEC 7816-3, clause 10).</summary>
internal sealed class CharacterTerminal(CardLine line, AnswerToReset atr)
{
    private const byte MoreTime = 0x60;
    private const int MostProcedureBytes = 10_000;

    private readonly TimeSpan _waitingTime = line.Contacts.Timing.Of(960.0 * atr.Wi * atr.Fi);

    /// <summary>Returns the response with its status word. A command that has data goes without its Le.</summary>
    public byte[] Transfer(byte[] bytes)
    {
        var command = new CommandApdu(bytes);
        Queue<byte> toSend = new(command.Data);
        int toReceive = toSend.Count == 0 ? command.MostExpected : 0;
        List<byte> received = [];
        line.Contacts.BeginCommand();
        line.Send([.. bytes[..CommandApdu.HeaderBytes], bytes.ElementAtOrDefault(CommandApdu.HeaderBytes)]);
        for (int count = 0; count < MostProcedureBytes; count++)
        {
            byte procedure = line.Receive(_waitingTime);
            if (procedure == MoreTime)
            {
                continue;
            }

            if (procedure >> 4 is 6 or 9)
            {
                return [.. received, .. Status(procedure, hasAllData: toSend.Count == 0)];
            }

            bool asksForAll = procedure == command.Instruction;
            if (!asksForAll && procedure != (byte)~command.Instruction)
            {
                line.Turns[^1].Heard.AddRange(line.Contacts.Surplus());
                throw new BreachException($"the card sends {procedure:X2}, which is no procedure byte for this command");
            }

            int most = asksForAll ? int.MaxValue : 1;
            if (toSend.Count > 0)
            {
                line.Send([.. Enumerable.Range(0, Math.Min(most, toSend.Count)).Select(_ => toSend.Dequeue())]);
            }
            else
            {
                received.AddRange(line.Receive(Math.Min(most, toReceive - received.Count), _waitingTime));
            }
        }

        throw new BreachException("the card sends procedure bytes without end");
    }

    private byte[] Status(byte sw1, bool hasAllData)
    {
        byte sw2 = line.Receive(_waitingTime);
        line.RequireQuiet();
        bool isSuccess = (sw1, sw2) is (0x90, 0x00) or (ApduPair.MoreData, _);
        line.Require(CardRule.SteersTransfer, hasAllData || !isSuccess, "a request for the data before it reports success");
        return [sw1, sw2];
    }
}
