using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>
/// The reader's side of T=1 and T=1' (ISO/IEC 7816-3, clause 11): chaining both ways, requests of the card, and repetition of
/// damaged blocks. After three failures it gives up: to resynchronise and send the command again might run it twice.
/// </summary>
/// <param name="ifsc">The most information bytes that the card takes in a block.</param>
/// <param name="timeout">The longest that the card may go on asking for time.</param>
internal sealed class T1Protocol(string protocol, IBlockLine line, int ifsc, TimeSpan timeout) : IApduChannel
{
    /// <summary>IFSD: the most information bytes that we take in a block.</summary>
    public const byte Ifsd = 254;

    private const int Attempts = 3;
    private const int MostResponseBytes = 65536 + 2;

    private int _ifsc = ifsc;
    private int _numberToSend;
    private int _numberDue;

    public string Protocol => protocol;

    public byte[] Exchange(byte[] command, CancellationToken cancel)
    {
        var block = SendChain(command, cancel);
        List<byte> response = [];
        for (int links = 0; links <= MostResponseBytes && response.Count <= MostResponseBytes; links++)
        {
            Require(block.IsData && block.Number == _numberDue, "it sends another block than the I-block that is due");
            Require(block.Information.Length <= Ifsd, "its block is longer than IFSD");
            _numberDue ^= 1;
            response.AddRange(block.Information);
            if (!block.HasMore)
            {
                return [.. response];
            }

            block = Turn(T1Block.Receipt(_numberDue), cancel);
        }

        throw new WrongAnswerException("the card's response does not end");
    }

    /// <summary>Sends an S-block, and returns the information of its answer.</summary>
    public byte[] Request(byte pcb, byte[] information, CancellationToken cancel)
    {
        var request = new T1Block(pcb, information);
        var answer = Turn(request, cancel);
        Require(answer.Pcb == request.Echo().Pcb, "it answers an S-block with another kind of block");
        return answer.Information;
    }

    public void AnnounceIfsd(CancellationToken cancel) =>
        Require(Request(T1Block.IfsRequest, [Ifsd], cancel) is [Ifsd], "it does not echo the reader's IFSD");

    private static void Require(bool isKept, string otherwise)
    {
        if (!isKept)
        {
            throw new WrongAnswerException($"the card breaks the block protocol: {otherwise}");
        }
    }

    /// <summary>Returns the card's answer to the last link.</summary>
    private T1Block SendChain(byte[] command, CancellationToken cancel)
    {
        for (int start = 0; ;)
        {
            int end = Math.Min(start + _ifsc, command.Length);
            var link = T1Block.Data(_numberToSend, command[start..end], hasMore: end < command.Length);
            var answer = Turn(link, cancel);
            _numberToSend ^= 1;
            if (!link.HasMore)
            {
                return answer;
            }

            Require(answer.IsReceipt, "it does not acknowledge a link of a chain");
            start = end;
        }
    }

    /// <summary>Sends a block, and returns the first answer that takes the exchange further.</summary>
    private T1Block Turn(T1Block block, CancellationToken cancel)
    {
        var next = block;
        int waitingTimes = 1;
        List<BlockFault> failures = [];
        for (var deadline = new Deadline(timeout); failures.Count < Attempts;)
        {
            line.Send(next, cancel);
            var answer = line.Receive(waitingTimes, out var fault, cancel);
            waitingTimes = answer is { Pcb: T1Block.TimeRequest, Information: [> 0 and var asked] } ? asked : 1;
            if (answer is { Pcb: T1Block.AbortRequest } && block.HasMore)
            {
                // Rule 9 allows it.
                throw new NotTestedException("the card aborts the chain, as it may if it lacks the room for the command");
            }

            if (answer is { Pcb: T1Block.TimeRequest or T1Block.IfsRequest or T1Block.AbortRequest })
            {
                next = Grant(answer, deadline);
                continue;
            }

            Require(answer is not { IsReceipt: true, Information: [_, ..] }, "its R-block carries information");
            bool asksForIt = answer is { IsReceipt: true } && block.IsData && answer.Number == block.Number;
            if (answer is not null && (!answer.IsReceipt || (block.HasMore && !asksForIt)))
            {
                return answer;
            }

            failures.Add(fault);
            bool isRequest = !block.IsData && !block.IsReceipt;

            // Rule 7.2: an R-block is sent again as it was.
            next = asksForIt || isRequest ? block : next.IsReceipt ? next : T1Block.Receipt(_numberDue, fault);
        }

        throw failures.TrueForAll(fault => fault == BlockFault.Silence)
            ? line.Silence(cancel)
            : new BenchException($"a block was damaged {Attempts} times in a row; check the wiring, the contacts and the clock");
    }

    private T1Block Grant(T1Block request, Deadline deadline)
    {
        Require(request.Pcb != T1Block.AbortRequest, "it aborts the exchange");
        Require(request is not { Pcb: T1Block.TimeRequest, Information.Length: not 1 }, "its request for time is not one byte");
        if (deadline.Passed)
        {
            throw BenchException.Timeout($"the card still asks for time after {timeout.TotalSeconds} s; raise 'timeout'");
        }

        if (request.Pcb == T1Block.IfsRequest)
        {
            _ifsc = request.Information switch
            {
                [> 0 and < 0xFF and var size] => size,
                [var high, var low] => (high << 8) | low,
                _ => 0,
            };
            Require(_ifsc > 0 && _ifsc <= line.LargestInformation, "it asks for a block size that is not allowed");
        }

        return request.Echo();
    }
}
