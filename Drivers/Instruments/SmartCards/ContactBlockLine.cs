namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>The blocks of T=1 on a card's contacts: NAD, PCB, LEN, the information, and the XOR of them all.</summary>
internal sealed class ContactBlockLine(ContactLine line, TimeSpan blockWaitingTime, TimeSpan characterWaitingTime) : IBlockLine
{
    private const int PrologueBytes = 3;

    public void Send(T1Block block, CancellationToken cancel)
    {
        byte[] bytes = [0, block.Pcb, (byte)block.Information.Length, .. block.Information];
        line.Send([.. bytes, ContactLine.Xor(bytes)], cancel);
    }

    public T1Block? Receive(int waitingTimes, out BlockFault fault, CancellationToken cancel)
    {
        List<byte> bytes = [];
        bool IsWhole() => bytes.Count > PrologueBytes && bytes.Count == PrologueBytes + bytes[2] + 1;
        while (!IsWhole()
            && line.Receive(bytes.Count == 0 ? blockWaitingTime * waitingTimes : characterWaitingTime, cancel) is { } value)
        {
            bytes.Add(value);
        }

        if (IsWhole() && ContactLine.Xor(bytes) == 0)
        {
            fault = BlockFault.None;
            return new T1Block(bytes[1], [.. bytes[PrologueBytes..^1]]);
        }

        // With a damaged LEN, the card may still be sending.
        line.Drain(cancel);
        fault = bytes.Count == 0 ? BlockFault.Silence : BlockFault.Damaged;
        return null;
    }

    public Exception Silence(CancellationToken cancel) => line.Silence(cancel);
}
