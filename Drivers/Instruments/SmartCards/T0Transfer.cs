using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>The characters of one T=0 command (ISO/IEC 7816-3, clause 10): the card steers them with procedure bytes.</summary>
/// <param name="waitingTime">WT, the longest that the card may be silent.</param>
/// <param name="timeout">The longest that it may go on asking for time.</param>
internal sealed class T0Transfer(ContactLine line, TimeSpan waitingTime, TimeSpan timeout)
{
    private const byte MoreTime = 0x60;

    public byte[] Run(byte[] command, CancellationToken cancel)
    {
        byte instruction = command[1];
        if (IsStatus(instruction))
        {
            throw new NotTestedException("T=0 carries no instruction 6x or 9x");
        }

        Queue<byte> toSend = new(command.Skip(T0Commands.HeaderBytes));
        int toReceive = command.Length != T0Commands.HeaderBytes ? 0 : command[4] == 0 ? 256 : command[4];
        List<byte> received = [];
        line.Send([.. command[..4], command.ElementAtOrDefault(4)], cancel);
        for (var deadline = new Deadline(timeout); !deadline.Passed;)
        {
            byte procedure = Receive(cancel);
            if (procedure == MoreTime)
            {
                continue;
            }

            if (IsStatus(procedure))
            {
                return [.. received, procedure, Receive(cancel)];
            }

            // Cards from before the edition of 2006 may flip the lowest bit, which switched VPP. libccid takes that too.
            int difference = (procedure ^ instruction) & 0xFE;
            if (difference is not (0x00 or 0xFE))
            {
                throw new WrongAnswerException("the card sends a procedure byte that T=0 does not allow");
            }

            int most = difference == 0 ? int.MaxValue : 1;
            if (toSend.Count > 0)
            {
                line.Send([.. Enumerable.Range(0, Math.Min(most, toSend.Count)).Select(_ => toSend.Dequeue())], cancel);
                continue;
            }

            int count = Math.Min(most, toReceive - received.Count);
            received.AddRange(Enumerable.Range(0, count).Select(_ => Receive(cancel)));
        }

        throw BenchException.Timeout($"the card still asks for time after {timeout.TotalSeconds} s; raise 'timeout'");
    }

    private static bool IsStatus(byte value) => value >> 4 is 6 or 9;

    private byte Receive(CancellationToken cancel) => line.Receive(waitingTime, cancel) ?? throw line.Silence(cancel);
}
