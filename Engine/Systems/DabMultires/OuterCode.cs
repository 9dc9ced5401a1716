using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.DabMultires;

/// <summary>The outer coding of DVB: energy dispersal, RS(204,188) and a Forney interleaver of 12 branches.</summary>
internal static class OuterCode
{
    public const byte SyncByte = 0x47;

    private const int PacketsPerGroup = 8;

    private static readonly ConvolutionalInterleaver Interleaver =
        ConvolutionalInterleaver.Forney(branches: 12, cellsPerStep: 17);

    // The first sync byte of a group is inverted. The sequence starts after it, and runs through the others without effect.
    private static readonly byte[] Dispersal =
    [
        0xFF,
        .. Bits.ToBytes(Lfsr.Dvb().Next(8 * ((PacketsPerGroup * TransportPacket.Length) - 1)))
            .Select((mask, index) => (index + 1) % TransportPacket.Length == 0 ? (byte)0 : mask),
    ];

    public static byte[] Encode(byte[] packets)
    {
        if (packets.Length % TransportPacket.Length != 0)
        {
            throw new InputException($"{packets.Length} bytes are not a whole number of packets of {TransportPacket.Length}");
        }

        return Interleaver.Interleave<byte>([.. packets.Chunk(TransportPacket.Length).SelectMany(Protect)]);
    }

    /// <summary>Every packet that has wholly left the deinterleaver, from the first that was sent.</summary>
    public static TransportPacket[] Decode(byte[] bytes)
    {
        var words = Interleaver.Deinterleave<byte>(bytes).Skip(Interleaver.Latency).Chunk(TransportPacket.CodedLength);
        var wholeWords = words.Where(word => word.Length == TransportPacket.CodedLength);
        return [.. wholeWords.Select(TransportPacket.Correct).Select(Restore)];
    }

    private static byte[] Protect(byte[] packet, int index)
    {
        if (packet[0] != SyncByte)
        {
            throw new InputException($"packet {index} begins with {packet[0]:X2}, not with the sync byte {SyncByte:X2}");
        }

        return ReedSolomon.Dvb.Encode<byte>(Disperse(packet, index));
    }

    // Zeros are a codeword. Only the sync byte tells them from a packet.
    private static TransportPacket Restore(TransportPacket dispersed, int index)
    {
        byte[] data = Disperse(dispersed.Data, index);
        return new TransportPacket(data, dispersed.Good && data[0] == SyncByte);
    }

    private static byte[] Disperse(byte[] packet, int index)
    {
        int startInGroup = index % PacketsPerGroup * TransportPacket.Length;
        return [.. packet.Select((value, place) => (byte)(value ^ Dispersal[startInGroup + place]))];
    }
}
