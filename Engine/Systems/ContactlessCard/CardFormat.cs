using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.ContactlessCard;

/// <summary>The two mode pins of a card, or the matching settings of a reader.</summary>
/// <param name="Psk">PFSEL is at VDD; else the reply is FSK.</param>
/// <param name="OnChange">TXSEL is at VDD, and the modulation follows the data; else it changes on every 0 bit.</param>
internal readonly record struct CardMode(bool Psk, bool OnChange)
{
    public static CardMode OfPins(int pfsel, int txsel) => new(Psk: pfsel == 1, OnChange: txsel == 1);
}

/// <summary>The timeline and the frames of an exchange. EP 0 730 251 gives the carrier; the rest is our convention.</summary>
internal static class CardFormat
{
    public const double CarrierHz = 400e3;
    public const int SamplesPerCycle = 32, CyclesPerBit = 32, SamplesPerBit = SamplesPerCycle * CyclesPerBit;
    public const double SampleRateHz = CarrierHz * SamplesPerCycle;

    public const byte Read = 1, Write = 2;
    public const int CommandBytes = 3;

    /// <summary>The 0 that follows the two idle bits of a frame.</summary>
    public const int StartBit = 2;

    public const int HeaderBits = StartBit + 1;
    public const int CommandBits = HeaderBits + (8 * (CommandBytes + 1));

    /// <summary>After 5 ms of plain carrier.</summary>
    public const int CommandSample = 2000 * SamplesPerCycle;

    /// <summary>After the command and one guard bit.</summary>
    public const int ReplySample = CommandSample + ((CommandBits + 1) * SamplesPerBit);

    private static readonly Crc Check = new(8, 0x07, initial: 0xFF);

    /// <summary>The bits of the frame that answers a command.</summary>
    public static int ReplyBits(byte[] command) => HeaderBits + (8 * ((command[0] == Read ? command[2] : 1) + 1));

    public static byte[] Frame(byte[] bytes) =>
        [1, 1, 0, .. Bits.FromBytes([.. bytes, (byte)Check.OfBytes(bytes)], BitOrder.LsbFirst)];

    /// <summary>The bytes between header and CRC, unchecked.</summary>
    public static byte[] Payload(byte[] frame) => Bits.ToBytes(frame.AsSpan(HeaderBits..^8), BitOrder.LsbFirst);

    public static bool IsIntact(byte[] frame) => frame.Length >= HeaderBits + 8 && frame.SequenceEqual(Frame(Payload(frame)));
}
