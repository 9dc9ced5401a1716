using TestBench.Engine.Coding;

namespace TestBench.Engine.Bluetooth;

/// <summary>The test packet: preamble, access address, and a PDU of type, length, payload and CRC. It is not whitened.</summary>
internal static class LeTestPacket
{
    public const int HeaderOctets = 2;
    public const int CrcOctets = 3;

    private const byte PreambleOctet = 0x55;
    private const int Prbs9Stages = 9;

    private static readonly Crc Crc24 = new(24, 0x00065B, 0x555555, reflectIn: true, reflectOut: true);

    /// <summary>0x71764129, in the order in which it is sent.</summary>
    public static byte[] AddressBits { get; } = Bits.FromBytes([0x29, 0x41, 0x76, 0x71], BitOrder.LsbFirst);

    public static byte[] PreambleBits(LePhy phy) =>
        Bits.FromBytes([.. Enumerable.Repeat(PreambleOctet, (int)phy)], BitOrder.LsbFirst);

    /// <summary>The number of the payload's first bit, counted from the preamble's.</summary>
    public static int PayloadStart(LePhy phy) => (8 * (int)phy) + AddressBits.Length + (8 * HeaderOctets);

    public static int BitCount(LePhy phy, int octets) => PayloadStart(phy) + (8 * (octets + CrcOctets));

    public static byte[] Pdu(LePayload payload, int octets) =>
        WithCrc([(byte)payload, (byte)octets, .. Payload(payload, octets)]);

    public static byte[] WithCrc(ReadOnlySpan<byte> headerAndPayload)
    {
        ulong crc = Crc24.OfBytes(headerAndPayload);
        return [.. headerAndPayload, (byte)crc, (byte)(crc >> 8), (byte)(crc >> 16)];
    }

    public static bool HasRightCrc(byte[] pdu) => WithCrc(pdu.AsSpan(..^CrcOctets)).AsSpan().SequenceEqual(pdu);

    public static byte[] OnAir(LePhy phy, byte[] pdu) =>
        [.. PreambleBits(phy), .. AddressBits, .. Bits.FromBytes(pdu, BitOrder.LsbFirst)];

    private static byte[] Payload(LePayload payload, int octets) => payload switch
    {
        LePayload.Runs => [.. Enumerable.Repeat((byte)0x0F, octets)],
        LePayload.Alternating => [.. Enumerable.Repeat((byte)0x55, octets)],
        _ => Prbs9(octets),
    };

    // x⁹ + x⁵ + 1. The register's nine ones are the first to leave it.
    private static byte[] Prbs9(int octets)
    {
        var register = new Lfsr((1 << Prbs9Stages) - 1, 5, 9);
        byte[] bits = [.. Enumerable.Repeat((byte)1, Prbs9Stages), .. register.Next(8 * octets)];
        return Bits.ToBytes(bits.AsSpan(0, 8 * octets), BitOrder.LsbFirst);
    }
}
