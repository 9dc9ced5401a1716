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
    [Given($"packets {Number} to {Number} "
        + "(are lost|get a wrong CRC|get an unknown label|lose a byte|gain a byte|are cut to two bytes)")]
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
        byte[][] lines = LinesOf(stimulus);
        var full = lines.Where(line => PacketFormat.Decode(line) is { IsFullOfData: true }).ToList();
        Guard.That(first >= 0 && first <= last && last < full.Count, $"the full data packets are 0 to {full.Count - 1}");


        // At 300 bit/s, flags come before the payload.
        byte[] carried = [.. full.SelectMany(line => Format.DataOf(PacketFormat.Decode(line)!))];
        int payloadStart = rate.IsV21 ? carried.AsSpan().IndexOf(stimulus.RequireData()) : 0;
        Guard.That(payloadStart >= 0, "the packets do not hold the whole payload");
        int PacketOf(int bit) => (payloadStart + bit) / rate.BitsPerPacket;
        bool IsLost(int bit) => PacketOf(bit) >= first && PacketOf(bit) <= last;
        byte[] expected = [.. stimulus.RequireData().Select((bit, index) => IsLost(index) ? (byte)1 : bit)];
        var kept = lines.Except(full[first..(last + 1)]);
        return stimulus with { Signal = new ByteStream([.. kept.SelectMany(line => line)]), Data = expected };
    });

    [Given("the (first|last) packet of the first burst is lost")]
    public void LoseEdge(string edge) => bench.Impair((stimulus, _) =>
    {
        byte[][] lines = LinesOf(stimulus);
        bool IsEdge(byte[] line) => PacketFormat.Decode(line) is { IsVoice: false } packet && (edge == "first" || packet.IsLast);
        int lost = Array.FindIndex(lines, IsEdge);
        Guard.That(lost >= 0, "no burst has been transmitted");
        return stimulus with { Signal = new ByteStream([.. lines.Where((_, index) => index != lost).SelectMany(line => line)]) };
    });

    /// <summary>Its packets come first in each turn, and have the same frame numbers.</summary>
    [Given($"channel {Number} shares the link, with a tone and then a burst")]
    public void ShareLink(int channel) => bench.Impair((stimulus, trial) =>
    {
        const int ToneSamples = 800;
        const int BurstBits = 960;
        Guard.That(channel is >= 0 and <= byte.MaxValue, "the channels are 0 to 255");
        var terminal = new VoiceFaxRelayModem();
        float[] burst = terminal.Modulate(FaxRate.Of(9600), trial.Random.Bits(BurstBits));
        float[] audio = [.. TestSounds.Tones(ToneSamples, 700), .. new float[ToneSamples], .. burst];
        byte[] foreign = terminal.Transmit(audio, (byte)channel, forceVoice: false);
        byte[] shared = VoiceFaxRelayModem.Multiplex([foreign, stimulus.SignalAs<ByteStream>().Bytes]);
        return stimulus with { Signal = new ByteStream(shared) };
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
            "are cut to two bytes" => [.. line[..2], PacketFormat.End],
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
