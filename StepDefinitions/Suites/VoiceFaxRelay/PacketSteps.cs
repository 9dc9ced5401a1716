using TestBench.Drivers;
using TestBench.Engine.Systems.VoiceFaxRelay;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;

namespace TestBench.StepDefinitions.Suites.VoiceFaxRelay;

/// <summary>The packets that the device transmits.</summary>
[Binding]
[Scope(Tag = "voice-fax-relay")]
internal sealed class PacketSteps(Bench bench)
{
    private static readonly PacketFormat Format = new();

    [When($"the device transmits it{WithSettings}")]
    public void Transmits(string settings) => bench.DeviceRuns("voice-fax-relay/transmit", settings);

    [Then("every packet has a right CRC, is escaped as specified, and names its channel and the next frame")]
    public void WellFormed() => bench.MeasureWorst("packets that are not well formed", "packets", Limit.AtMost(0), trial =>
    {
        byte[] stream = trial.OutputAs<ByteStream>().Bytes;
        byte[][] lines = [.. PacketFormat.Split(stream)];
        bench.Record.RequireLength(
            lines.Length, Limit.AtLeast(Math.Ceiling((double)trial.Signal.Length / FrameSamples)), "packet", trial);
        bench.Record.RequireLength(stream.Length, Limit.AtMost(lines.Sum(line => line.Length)), "byte", trial);
        byte channel = (byte)trial.LastCall.Arguments.Integer("channel");
        int[] bad =
        [
            .. from line in lines.Index()
               let packet = PacketFormat.Decode(line.Item)
               where packet is null
                   || !Format.Encode(packet with { Channel = channel, Frame = (byte)line.Index }).SequenceEqual(line.Item)
               select line.Index,
        ];
        return (bad.Length, bad is [var first, ..]
            ? $"the first is packet {first}: {Convert.ToHexString([.. lines[first].Take(40)])}"
            : null);
    });

    [Then(
        $"the burst is {Number} empty packets and then packets of {Number} bits, all with the label {Number} but the last, "
        + $"with {Number}")]
    public void BurstLayout(int empty, int bits, int label, int lastLabel) =>
        bench.MeasureWorst("packets not as stated", "packets", Limit.AtMost(0), trial =>
        {
            var burst = Burst(trial);
            (int, int)[] expected = [.. burst.Select((packet, n) =>
                n == burst.Count - 1 ? (lastLabel, Math.Min(packet.Payload[0], bits)) : (label, n < empty ? 0 : bits))];
            return StreamChecks.Differing(
                expected, [.. burst.Select(packet => ((int)packet.Label, (int)packet.Payload[0]))], "(label, bits) of packet");
        });

    [Then($"it starts within {Number} frames? of the onset")]
    public void BurstStart(int tolerance) =>
        bench.MeasureWorst("error of the first frame", "frames", Limit.Within(0, tolerance), trial =>
            (Packets(trial).TakeWhile(packet => packet.IsVoice)
                .Count() - (trial.Noted<Programme>().LastBurst.Onset / FrameSamples), null));

    [Then("its packets hold the payload, least significant bit first")]
    public void HoldsPayload() => bench.MeasureWorst("wrong bits in the packets", "bits", Limit.AtMost(0), trial =>
    {
        var sent = trial.Noted<Programme>().LastBurst;
        byte[] carried = ModemSteps.PayloadIn([.. Burst(trial).SelectMany(Format.DataOf)], sent);
        bench.Record.RequireLength(carried.Length, Limit.Exactly(sent.Payload.Length), "bit", trial);
        return StreamChecks.Differing(sent.Payload, carried, "bit");
    });

    [Then($"its (full data|voice) packets take {Bounds} kbit/s")]
    public void LinkRate(string kind, Limit limit) => bench.MeasureWorst($"rate of {kind} packets", "kbit/s", limit, trial => (
        Packets(trial).Where(packet => kind == "voice" ? packet.IsVoice : packet.Payload[0] == packet.Rate?.BitsPerPacket)
            .Select(packet => 8e-3 * Format.Encode(packet).Length * SampleRateHz / FrameSamples).DefaultIfEmpty(double.NaN)
            .Average(),
        null));

    [Then("it sends no data packet")]
    public void OnlyVoice() => bench.MeasureWorst(
        "data packets", "packets", Limit.AtMost(0), trial => (Packets(trial).Count(packet => !packet.IsVoice), null));

    [Then($"the codes in its voice packets are those of the golden vector {Quoted}")]
    public void VoiceCodes(string name)
    {
        byte[] expected = ((ByteStream)bench.Golden(name).Stream(StreamKind.Bytes)).Bytes;
        bench.MeasureWorst("differing bytes of code", "bytes", Limit.AtMost(0), trial =>
        {
            byte[] codes = [.. Packets(trial).Where(packet => packet.IsVoice).SelectMany(packet => packet.Payload[4..])];
            bench.Record.RequireLength(codes.Length, Limit.Exactly(expected.Length), "byte", trial);
            return StreamChecks.Differing(expected, codes, "byte");
        });
    }

    private static IEnumerable<Packet> Packets(Trial trial) => PacketFormat.Split(trial.OutputAs<ByteStream>().Bytes)
        .Select((line, n) =>
            PacketFormat.Decode(line) ?? throw new WrongAnswerException($"packet {n} has a wrong CRC, label or length"));

    // From the first data packet to the last, so that a voice packet among them shows.
    private static List<Packet> Burst(Trial trial) =>
        Packets(trial).SkipWhile(packet => packet.IsVoice).Reverse().SkipWhile(packet => packet.IsVoice).Reverse()
            .ToList() is [_, ..] burst
            ? burst
            : throw new WrongAnswerException("the device sent no data packet");
}
