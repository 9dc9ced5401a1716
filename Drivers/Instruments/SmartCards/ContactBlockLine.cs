using TestBench.Engine.Cards;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>The blocks of T=1 on a card's contacts: NAD, PCB, LEN, the information, and the XOR or the CRC of them all.</summary>
internal sealed class ContactBlockLine(ContactLine line, bool usesCrc, TimeSpan blockWaitingTime, TimeSpan characterWaitingTime)
    : IBlockLine
{
    private const int PrologueBytes = 3;
    private const byte NoAddress = 0;

    public int LargestInformation => 254;

    private int CheckBytes => usesCrc ? 2 : 1;

    public void Send(T1Block block, CancellationToken cancel)
    {
        byte[] bytes = [NoAddress, block.Pcb, (byte)block.Information.Length, .. block.Information];
        line.Send([.. bytes, .. CheckOf(bytes)], cancel);
    }

    public T1Block? Receive(int waitingTimes, out BlockFault fault, CancellationToken cancel)
    {
        List<byte> bytes = [];
        bool hasDamagedCharacter = false;
        bool IsWhole() => bytes.Count > PrologueBytes && bytes.Count == PrologueBytes + bytes[2] + CheckBytes;
        TimeSpan Patience() => bytes.Count == 0 ? blockWaitingTime * waitingTimes : characterWaitingTime;
        while (!IsWhole() && line.ReceiveAsItComes(Patience(), cancel) is { } character)
        {
            bytes.Add(character.Value);
            hasDamagedCharacter |= character.IsDamaged;
        }

        if (IsWhole() && !hasDamagedCharacter && CheckOf([.. bytes[..^CheckBytes]]).SequenceEqual(bytes[^CheckBytes..]))
        {
            fault = BlockFault.None;
            return bytes[0] == NoAddress
                ? new T1Block(bytes[1], [.. bytes[PrologueBytes..^CheckBytes]])
                : throw new WrongAnswerException("the card breaks the block protocol: it answers with another NAD");
        }

        // With a damaged LEN, the card may still be sending.
        line.Drain(cancel);
        fault = bytes.Count == 0 ? BlockFault.Silence : BlockFault.Damaged;
        return null;
    }

    public Exception Silence(CancellationToken cancel) => line.Silence(cancel);

    private byte[] CheckOf(byte[] block) => BlockTerminal.CheckOf(block, usesCrc);
}
