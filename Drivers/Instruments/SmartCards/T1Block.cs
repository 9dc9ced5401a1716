namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>A block of T=1 or T=1', without its address, length and check.</summary>
/// <param name="Pcb">The protocol control byte.</param>
internal sealed record T1Block(byte Pcb, byte[] Information)
{
    public const byte IfsRequest = 0xC1, AbortRequest = 0xC2, TimeRequest = 0xC3, ParametersRequest = 0xC4, ResetRequest = 0xCF;

    private const byte ResponseBit = 0x20, MoreBit = 0x20;

    /// <summary>An I-block, which carries a part of an APDU.</summary>
    public bool IsData => (Pcb & 0x80) == 0;

    /// <summary>An R-block, which says which I-block is due.</summary>
    public bool IsReceipt => (Pcb & 0xC0) == 0x80;

    /// <summary>N(S) of an I-block, or N(R) of an R-block.</summary>
    public int Number => (Pcb >> (IsData ? 6 : 4)) & 1;

    public bool HasMore => IsData && (Pcb & MoreBit) != 0;

    public static T1Block Data(int number, byte[] part, bool hasMore) =>
        new((byte)((number << 6) | (hasMore ? MoreBit : 0)), part);

    public static T1Block Receipt(int numberDue, BlockFault fault = BlockFault.None) =>
        new((byte)(0x80 | (numberDue << 4) | (int)fault), []);

    /// <summary>The answer to this S-block, with the same information.</summary>
    public T1Block Echo() => this with { Pcb = (byte)(Pcb | ResponseBit) };
}

/// <summary>Why no block came, with the code that an R-block has for it.</summary>
internal enum BlockFault
{
    None = 0,
    Damaged = 1,
    Silence = 2,
}

/// <summary>The wires and the framing under T=1 or T=1'.</summary>
internal interface IBlockLine
{
    /// <summary>The most information bytes that a block can have.</summary>
    int LargestInformation { get; }

    void Send(T1Block block, CancellationToken cancel);

    /// <summary>Null, with the reason, if no intact block comes.</summary>
    /// <param name="waitingTimes">How many block waiting times the card has.</param>
    T1Block? Receive(int waitingTimes, out BlockFault fault, CancellationToken cancel);

    /// <summary>What lasting silence means on this line: a mute card, or perhaps a loose wire.</summary>
    Exception Silence(CancellationToken cancel);
}
