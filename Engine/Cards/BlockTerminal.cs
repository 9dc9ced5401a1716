using TestBench.Engine.Coding;

namespace TestBench.Engine.Cards;

/// <summary>
/// A terminal that holds a card to T=1 (ISO/IEC 7816-3, clause 11). Where a reader in the field would ask for a wrong block
/// again, this one ends the dialogue. It can spoil blocks of its own, to see the card recover.
/// </summary>
internal sealed class BlockTerminal(CardLine line, AnswerToReset atr)
{
    private const byte More = 0x20, Receipt = 0x80, Response = 0x20;
    private const byte Resynch = 0xC0, Ifs = 0xC1, Abort = 0xC2, MoreTime = 0xC3;
    private const byte CheckError = 1, OtherError = 2;
    private const int InitialIfsd = 32, MostBlocks = 1000;

    // As OpenCT and libccid compute it: not inverted at the end, and sent high byte first.
    private static readonly Crc BlockCrc = new(16, 0x1021, 0xFFFF, reflectIn: true, reflectOut: true);

    private int _ifsc = atr.Ifsc;
    private int _ifsd = InitialIfsd;
    private int _numberToSend;
    private int _numberDue;
    private Block? _lastOfCard;

    /// <summary>F/D, in which the waiting times are counted.</summary>
    public required double CyclesPerBit { get; init; }

    private TimeSpan BlockWaitingTime =>
        line.Contacts.Timing.Of((11 * CyclesPerBit) + ((1 << atr.Bwi) * 960.0 * AnswerToReset.DefaultFi));

    private TimeSpan CharacterWaitingTime => line.Contacts.Timing.Of((11 + (1 << atr.Cwi)) * CyclesPerBit);

    /// <summary>The epilogue of a block: the XOR of its bytes, or their CRC.</summary>
    public static byte[] CheckOf(byte[] block, bool usesCrc)
    {
        if (!usesCrc)
        {
            return [CardLine.Xor(block)];
        }

        ulong crc = BlockCrc.OfBytes(block);
        return [(byte)(crc >> 8), (byte)crc];
    }

    /// <summary>Returns the exchange, if the move is a command.</summary>
    public ApduExchange? Play(CardMove move)
    {
        line.Contacts.BeginCommand();
        switch (move.Kind)
        {
            case MoveKind.Again:
                AskAgain();
                return null;
            case MoveKind.Ifs:
                Request(new Block(Ifs, move.Bytes));
                _ifsd = move.Bytes[0];
                return null;
            case MoveKind.Resynch:
                Request(new Block(Resynch, []));
                (_ifsc, _ifsd, _numberToSend, _numberDue, _lastOfCard) = (atr.Ifsc, InitialIfsd, 0, 0, null);
                return null;
            default:
                // What the card's answer calls for goes unspoilt.
                return ApduExchange.Run(move.Bytes, bytes =>
                    ReceiveChain(SendChain(bytes == move.Bytes ? move : new CardMove(MoveKind.Command, bytes))));
        }
    }

    private static byte ReceiptFor(int number) => (byte)(Receipt | (number << 4));

    private void AskAgain()
    {
        var last = _lastOfCard ?? throw new InputException("the card has sent no I-block that could be asked for again");
        var answer = Turn(new Block((byte)(ReceiptFor(_numberDue ^ 1) | CheckError), []));
        line.Require(CardRule.RepeatsBlock, answer.Is(last), "its last I-block, unchanged");
    }

    private void Request(Block request) => line.Require(
        CardRule.EchoesRequest, Turn(request).Is(request.AsResponse()), "the S-block as a response, with the same information");

    /// <summary>Returns the card's answer to the last link.</summary>
    private Block SendChain(CardMove move)
    {
        for (byte[] rest = move.Bytes; ;)
        {
            int count = Math.Min(rest.Length, Math.Min(_ifsc, move.LinkBytes ?? _ifsc));
            bool isLast = count == rest.Length;
            var link = new Block((byte)((_numberToSend << 6) | (isLast ? 0 : More)), rest[..count]);
            if (isLast && move.Kind != MoveKind.Command)
            {
                SendSpoilt(link, move.Kind);
            }

            var answer = Turn(link);
            _numberToSend ^= 1;
            if (isLast)
            {
                return answer;
            }

            var receipt = new Block(ReceiptFor(_numberToSend), []);
            line.Require(CardRule.AcknowledgesLink, answer.Is(receipt), $"an R-block that asks for I-block {_numberToSend}");
            rest = rest[count..];
        }
    }

    private void SendSpoilt(Block link, MoveKind kind)
    {
        var answer = kind == MoveKind.WrongCheck
            ? Turn(link, withWrongCheck: true)
            : Turn(link with { Pcb = (byte)(link.Pcb ^ 0x40) });
        bool isRejected = answer.Information.Length == 0 && (answer.Pcb ^ ReceiptFor(_numberToSend)) is CheckError or OtherError;
        line.Require(CardRule.RejectsSpoiltBlock, isRejected, $"an R-block that reports an error in I-block {_numberToSend}");
    }

    private byte[] ReceiveChain(Block first)
    {
        List<byte> response = [];
        var block = first;
        for (int links = 0; links < MostBlocks; links++)
        {
            line.Require(CardRule.NumbersBlocks, (block.Pcb & ~More) == _numberDue << 6, $"its I-block {_numberDue}");
            BreachException.Unless(block.Information.Length <= _ifsd, $"the card's block has more than IFSD = {_ifsd} bytes");
            response.AddRange(block.Information);
            _lastOfCard = block;
            _numberDue ^= 1;
            if ((block.Pcb & More) == 0)
            {
                // Only a response that would not fit into one block shows that the card minds the size.
                if (response.Count > _ifsd)
                {
                    line.Require(CardRule.KeepsToIfsd, links > 0, "a chain");
                }

                return [.. response];
            }

            block = Turn(new Block(ReceiptFor(_numberDue), []));
        }

        throw new BreachException("the card's chain does not end");
    }

    /// <summary>Sends a block, grants the card's requests, and returns its first block that is none.</summary>
    private Block Turn(Block block, bool withWrongCheck = false)
    {
        Send(block, withWrongCheck);
        var answer = Receive(BlockWaitingTime);
        for (int requests = 0; answer.Pcb is MoreTime or Ifs; requests++)
        {
            BreachException.Unless(requests < MostBlocks, "the card sends requests without end");
            bool isLawful = answer.Information is [var value] && (answer.Pcb == MoreTime || value is > 0 and < 0xFF);
            BreachException.Unless(isLawful, "the card's request does not hold one byte of a lawful value");
            int waitingTimes = answer.Pcb == MoreTime ? Math.Max(1, (int)answer.Information[0]) : 1;
            _ifsc = answer.Pcb == Ifs ? answer.Information[0] : _ifsc;
            Send(answer.AsResponse(), withWrongCheck: false);
            answer = Receive(BlockWaitingTime * waitingTimes);
        }

        bool abortsChain = answer is { Pcb: Abort, Information: [] } && (block.Pcb & (Receipt | More)) == More;
        return abortsChain ? throw new NotOfferedException("the card aborts the chain, as it may if it lacks the room") : answer;
    }

    private void Send(Block block, bool withWrongCheck)
    {
        byte[] bytes = [0, block.Pcb, (byte)block.Information.Length, .. block.Information];
        byte[] check = CheckOf(bytes, atr.UsesCrc);
        if (withWrongCheck)
        {
            check[^1] ^= 0x01;
        }

        line.Send([.. bytes, .. check]);
    }

    private Block Receive(TimeSpan waitingTime)
    {
        byte[] prologue = [line.Receive(waitingTime), .. line.Receive(2, CharacterWaitingTime)];
        byte[] information = line.Receive(prologue[2], CharacterWaitingTime);
        byte[] check = line.Receive(atr.UsesCrc ? 2 : 1, CharacterWaitingTime);
        line.RequireQuiet();
        bool isIntact = check.SequenceEqual(CheckOf([.. prologue, .. information], atr.UsesCrc));
        BreachException.Unless(isIntact, "the card's block has a wrong check");
        BreachException.Unless(prologue[0] == 0, "the card's block has another NAD than 00");
        return new Block(prologue[1], information);
    }

    private sealed record Block(byte Pcb, byte[] Information)
    {
        public bool Is(Block other) => Pcb == other.Pcb && Information.SequenceEqual(other.Information);

        public Block AsResponse() => this with { Pcb = (byte)(Pcb | Response) };
    }
}
