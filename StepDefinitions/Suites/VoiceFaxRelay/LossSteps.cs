using TestBench.Engine.Systems.VoiceFaxRelay;

namespace TestBench.StepDefinitions.Suites.VoiceFaxRelay;

/// <summary>Packets that the link loses or spoils. They count from 0.</summary>
[Binding]
[Scope(Tag = "voice-fax-relay")]
internal sealed class LossSteps(Bench bench)
{
    private const byte UnknownLabel = 7;

    private static readonly PacketFormat Format = new();

    /// <summary>A packet of a wrong label or length has a right CRC, so that only that check can drop it.</summary>
    [Given($"packets {Number} to {Number} (are lost|get a wrong CRC|get an unknown label|lose a byte|gain a byte)")]
    public void Spoil(int first, int last, string fate) => bench.Impair((stimulus, _) =>
    {
        byte[][] lines = LinesOf(stimulus);
        Guard.That(first >= 0 && first <= last && last < lines.Length, $"the packets are 0 to {lines.Length - 1}");
        var spoilt = lines.SelectMany((line, index) => index >= first && index <= last ? Spoilt(line, fate) : line);
        return stimulus with { Signal = new ByteStream([.. spoilt]) };
    });

    /// <summary>Bit errors are then counted against the payload with ones in their place.</summary>
    [Given($"full data packets {Number} to {Number} are lost, whose bits should become ones")]
    public void LoseData(int first, int last) => bench.Impair((stimulus, _) =>
    {
        var rate = Programme.LastBurstOf(stimulus).Rate;
        Guard.That(!rate.IsV21, "at 300 bit/s the payload has no fixed place in the packets");
        byte[][] lines = LinesOf(stimulus);
        var full = lines.Where(line => PacketFormat.Decode(line) is { IsFullOfData: true }).ToList();
        Guard.That(first >= 0 && first <= last && last < full.Count, $"the full data packets are 0 to {full.Count - 1}");

        bool IsLost(int bit) => bit / rate.BitsPerPacket >= first && bit / rate.BitsPerPacket <= last;
        byte[] expected = [.. stimulus.RequireData().Select((bit, index) => IsLost(index) ? (byte)1 : bit)];
        var kept = lines.Except(full[first..(last + 1)]);
        return stimulus with { Signal = new ByteStream([.. kept.SelectMany(line => line)]), Data = expected };
    });

    private static byte[][] LinesOf(Stimulus stimulus) => [.. PacketFormat.Split(stimulus.SignalAs<ByteStream>().Bytes)];

    private static byte[] Spoilt(byte[] line, string fate)
    {
        var packet = PacketFormat.Decode(line) ?? throw new InputException("an earlier step has spoilt this packet already");
        return fate switch
        {
            "are lost" => [],
            "get a wrong CRC" => WithOtherCrc(packet),
            "get an unknown label" => Format.Encode(packet with { Label = UnknownLabel }),
            "lose a byte" => Format.Encode(packet with { Payload = packet.Payload[..^1] }),
            _ => Format.Encode(packet with { Payload = [.. packet.Payload, 0] }),
        };
    }

    // The last byte before the end code belongs to the CRC. It gets another value that needs no escape.
    private static byte[] WithOtherCrc(Packet packet)
    {
        byte[] line = Format.Encode(packet);
        line[^2] = line[^2] == 0 ? (byte)1 : (byte)0;
        return line;
    }
}
