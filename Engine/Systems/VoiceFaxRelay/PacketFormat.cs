using System.Buffers.Binary;
using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.VoiceFaxRelay;

/// <summary>20 ms of one channel.</summary>
/// <param name="Frame">The frame's number, modulo 256.</param>
internal sealed record Packet(byte Label, byte Channel, byte Frame, byte[] Payload)
{
    public const byte VoiceLabel = 1;

    /// <summary>Added to the label of a burst's last packet.</summary>
    public const byte LastFlag = 0x80;

    /// <summary>The coder's state, and 160 samples.</summary>
    public const int VoiceBytes = CoderStateBytes + (Telephony.FrameSamples / 2);

    public const int CoderStateBytes = 4;

    /// <summary>Of a data packet.</summary>
    public int BitCount => Payload[0];

    public bool IsFullOfData => Rate is { } rate && BitCount == rate.BitsPerPacket;

    public bool IsVoice => Label == VoiceLabel && Payload.Length == VoiceBytes;

    public bool IsLast => Label >= LastFlag;

    /// <summary>Null unless this is a well-formed data packet.</summary>
    public FaxRate? Rate => FaxRate.All.FirstOrDefault(rate => rate.Label == (Label & ~LastFlag)
        && Payload is [var count, ..] && count <= rate.BitsPerPacket && Payload.Length == 1 + ((count + 7) / 8));

    /// <summary>Codes one frame. The header holds the coder's state before it.</summary>
    public static byte[] VoicePayload(ImaAdpcm coder, ReadOnlySpan<float> frame) =>
        [(byte)(coder.Predictor >> 8), (byte)coder.Predictor, (byte)coder.Index, 0, .. coder.Encode(frame)];

    public float[] Voice() => new ImaAdpcm(BinaryPrimitives.ReadInt16BigEndian(Payload), Payload[2]).Decode(Payload.AsSpan(4));
}

/// <summary>Packets on the link: label, channel, frame, payload, CRC and end code ([0028], [0029]).</summary>
internal sealed record PacketFormat(BitOrder DataOrder = BitOrder.LsbFirst)
{
    public const byte End = 0x7E;

    private const byte Escape = 0x7D;
    private const byte EscapeMask = 0x20;

    private static readonly Crc Check = new(16, 0x1021, 0xFFFF, reflectIn: true, reflectOut: true, finalXor: 0xFFFF);

    /// <summary>The bytes that must not appear as themselves inside a packet.</summary>
    public byte[] EscapedBytes { get; init; } = [End, Escape];

    /// <summary>Cuts a stream after each end code. What follows the last is dropped.</summary>
    public static IEnumerable<byte[]> Split(byte[] stream)
    {
        int start = 0;
        for (int end = Array.IndexOf(stream, End); end >= 0; end = Array.IndexOf(stream, End, start))
        {
            yield return stream[start..(end + 1)];
            start = end + 1;
        }
    }

    public byte[] DataPayload(ReadOnlySpan<byte> bits) =>
        [(byte)bits.Length, .. Bits.ToBytes([.. bits, .. new byte[7]], DataOrder)];

    public byte[] DataOf(Packet packet) => Bits.FromBytes(packet.Payload.AsSpan(1), DataOrder)[..packet.Payload[0]];

    public byte[] Encode(Packet packet)
    {
        byte[] body = [packet.Label, packet.Channel, packet.Frame, .. packet.Payload];
        ulong crc = Check.OfBytes(body);
        List<byte> line = [];
        foreach (byte value in (byte[])[.. body, (byte)crc, (byte)(crc >> 8)])
        {
            line.AddRange(EscapedBytes.Contains(value) ? [Escape, (byte)(value ^ EscapeMask)] : [value]);
        }

        return [.. line, End];
    }

    /// <summary>One piece from <see cref="Split"/>; null if its CRC, label or length is wrong.</summary>
    public static Packet? Decode(byte[] line)
    {
        List<byte> plain = [];
        for (int i = 0; i < line.Length - 1; i++)
        {
            plain.Add(line[i] == Escape ? (byte)(line[++i] ^ EscapeMask) : line[i]);
        }

        if (plain.ToArray() is not [var label, var channel, var frame, .. var payload, var crcLow, var crcHigh])
        {
            return null;
        }

        var packet = new Packet(label, channel, frame, payload);
        bool hasRightCrc = Check.OfBytes([label, channel, frame, .. payload]) == (ulong)(crcLow | (crcHigh << 8));
        return hasRightCrc && (packet.IsVoice || packet.Rate is not null) ? packet : null;
    }
}
