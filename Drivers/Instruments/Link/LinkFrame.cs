using System.Buffers.Binary;
using TestBench.Engine.Coding;

namespace TestBench.Drivers.Instruments.Link;

/// <summary>A reply has its request's type with <see cref="Reply"/> set, or is an <see cref="Error"/>.</summary>
internal static class LinkType
{
    public const byte Hello = 1, List = 2, Begin = 3, Data = 4, Reply = 0x80, Error = 0xFF;
}

[Flags]
internal enum CallOptions : byte
{
    None = 0,
    FromAntenna = 1,
    ToAntenna = 2,
    NewScenario = 4,
    Compact = 8,
    MayRound = 16,
}

internal enum LinkError : byte
{
    NoSession = 1,
    BadRequest = 2,
    UnknownFunction = 3,
    Unsupported = 4,
    Failed = 5,
}

/// <summary>One frame of the Link protocol (docs/link.md).</summary>
internal sealed record LinkFrame(byte Type, byte Sequence, byte[] Payload)
{
    public const byte Version = 1;
    public const int MinPayloadBytes = 64;
    public const int MaxWindow = 16;

    /// <summary>Type, sequence number and CRC.</summary>
    public const int OverheadBytes = 6;

    /// <summary>The flag and position that start the payload of DATA and of its reply.</summary>
    public const int DataHeaderBytes = 5;

    private const int LongestCobsCode = 0xFF;

    /// <summary>A payload that starts with one byte and a 32-bit number, as those of BEGIN and DATA do.</summary>
    public static byte[] Compose(byte flags, int number, ReadOnlySpan<byte> rest)
    {
        byte[] payload = [flags, 0, 0, 0, 0, .. rest];
        BinaryPrimitives.WriteInt32LittleEndian(payload.AsSpan(1), number);
        return payload;
    }

    /// <summary>Reads what stood between two zero bytes. Null unless it is a whole frame with the right CRC.</summary>
    public static LinkFrame? Decode(ReadOnlySpan<byte> stuffed)
    {
        byte[] frame = new byte[stuffed.Length];
        int length = 0;
        while (!stuffed.IsEmpty)
        {
            int code = stuffed[0];
            if (code == 0 || code > stuffed.Length)
            {
                return null;
            }

            stuffed[1..code].CopyTo(frame.AsSpan(length));
            stuffed = stuffed[code..];
            length += code == LongestCobsCode || stuffed.IsEmpty ? code - 1 : code;
        }

        return length >= OverheadBytes
            && Crc.Crc32.OfBytes(frame.AsSpan(0, length - 4)) == BinaryPrimitives.ReadUInt32LittleEndian(frame.AsSpan(length - 4))
                ? new LinkFrame(frame[0], frame[1], frame[2..(length - 4)])
                : null;
    }

    /// <summary>The frame on the wire: COBS (Cheshire and Baker, 1999) between two zero bytes.</summary>
    public byte[] Encode()
    {
        byte[] frame = [Type, Sequence, .. Payload, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt32LittleEndian(frame.AsSpan(^4), (uint)Crc.Crc32.OfBytes(frame.AsSpan(..^4)));
        byte[] wire = new byte[frame.Length + (frame.Length / 254) + 3];
        int codeAt = 1, length = 2;
        foreach (byte value in frame)
        {
            if (value != 0)
            {
                wire[length++] = value;
            }

            if (value == 0 || length - codeAt == LongestCobsCode)
            {
                wire[codeAt] = (byte)(length - codeAt);
                codeAt = length++;
            }
        }

        wire[codeAt] = (byte)(length - codeAt);
        return wire[..(length + 1)];
    }
}
