using TestBench.Drivers;
using TestBench.Engine.Systems.VoiceFaxRelay;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;

namespace TestBench.StepDefinitions.Suites.VoiceFaxRelay;

/// <summary>The packets that the device transmits.</summary>
[Binding]
[Scope(Tag = "voice-fax-relay")]
internal sealed class PacketSteps(Bench bench)
{
    private const int MostBytesShown = 40;

    // A demodulator may run on for 35 ms before it finds that the carrier has gone, and its last packet may be short.
    private const int BurstSlackPackets = 3;

    private static readonly PacketFormat Format = new();

    [When($"the device transmits it{WithSettings}")]
    public void Transmits(string settings) => bench.DeviceRuns(VoiceFaxRelaySystem.Transmit, Setting.ParseList(settings));

    [Then("every packet has a right CRC, is escaped as specified, and names its channel and the next frame")]
    public void WellFormed() => bench.Judge.Worst("packets that are not well formed", "packets", Limit.AtMost(0), trial =>
    {
        byte[] stream = trial.Answer.Bytes;
        byte[][] lines = [.. PacketFormat.Split(stream)];
        var call = trial.Answer.Call;
        Guard.That(call.Function == VoiceFaxRelaySystem.Transmit, "this step judges what the device has transmitted");
        Require.Length(lines.Length, Limit.AtLeast(Math.Ceiling((double)call.Input.Length / FrameSamples)), "packet");
        Require.Length(stream.Length, Limit.AtMost(lines.Sum(line => line.Length)), "byte");
        byte channel = (byte)call.Get(VoiceFaxRelaySystem.ChannelNumber);

        bool IsWellFormed(int frame) => PacketFormat.Decode(lines[frame]) is { } packet
            && Format.Encode(packet with { Channel = channel, Frame = (byte)frame }).SequenceEqual(lines[frame]);

        int[] bad = [.. Enumerable.Range(0, lines.Length).Where(frame => !IsWellFormed(frame))];
        if (bad.Length == 0)
        {
            return Reading.Exact(0);
        }

        string shown = Convert.ToHexString([.. lines[bad[0]].Take(MostBytesShown)]);
        return Reading.Exact(bad.Length, $"the first is packet {bad[0]}: {shown}");
    });

    [Then(
        $"the burst is {Number} empty packets and then packets of {Number} bits, all with the label {Number} but the last, "
        + $"with {Number}")]
    public void BurstLayout(int empty, int bits, int label, int lastLabel)
    {
        bench.Judge.Worst("packets not as stated", "packets", Limit.AtMost(0), trial =>
        {
            var actual = Array.ConvertAll(BurstIn(trial), packet => new Layout(packet.Label, packet.BitCount));
            Layout[] expected = [.. actual.Select((_, index) => new Layout(label, index < empty ? 0 : bits))];
            expected[^1] = new Layout(lastLabel, Math.Min(actual[^1].Bits, bits));
            return StreamDifferences.Count(expected, actual, "packet");
        });

        // The layout fits a burst of any length, so the length is held to that of the burst that was sent.
        bench.Judge.Worst("error of the burst's length", "packets", Limit.Within(0, BurstSlackPackets), trial =>
        {
            var sent = Programme.LastBurstOf(trial.Stimulus);
            double dataPackets = Math.Ceiling((double)SentBurst.Framed(sent.Rate, sent.Payload).Length / bits);
            return Reading.Exact(BurstIn(trial).Length - empty - dataPackets);
        });
    }

    [Then("each voice packet starts from the coder's state at the end of the one before, or from zero at first and after data")]
    public void CoderStates() => bench.Judge.Worst("voice packets with a wrong state", "packets", Limit.AtMost(0), trial =>
    {
        var coder = new ImaAdpcm();
        int wrong = 0;
        foreach (var packet in PacketsIn(trial))
        {
            if (!packet.IsVoice)
            {
                coder = new ImaAdpcm();
                continue;
            }

            byte[] state = Packet.VoicePayload(coder, frame: []);
            wrong += packet.Payload.AsSpan().StartsWith(state) ? 0 : 1;
            coder.Decode(packet.Payload.AsSpan(Packet.CoderStateBytes));
        }

        return Reading.Exact(wrong);
    });

    [Then($"it starts within {Number} frames? of the onset")]
    public void BurstStart(int tolerance) =>
        bench.Judge.Worst("error of the first frame", "frames", Limit.Within(0, tolerance), trial =>
        {
            int firstDataFrame = PacketsIn(trial).TakeWhile(packet => packet.IsVoice).Count();
            return Reading.Exact(firstDataFrame - (Programme.LastBurstOf(trial.Stimulus).Onset / FrameSamples));
        });

    [Then("its packets hold the payload, least significant bit first")]
    public void HoldsPayload() => bench.Judge.Worst("wrong bits in the packets", "bits", Limit.AtMost(0), trial =>
    {
        var sent = Programme.LastBurstOf(trial.Stimulus);
        byte[] carried = sent.PayloadIn([.. BurstIn(trial).SelectMany(Format.DataOf)]);
        Require.Length(carried.Length, sent.Payload.Length, "bit");
        return StreamDifferences.Count(sent.Payload, carried, "bit");
    });

    [Then($"its (full data|voice) packets take {Bounds} kbit/s")]
    public void LinkRate(string kind, Limit limit) => bench.Judge.Worst($"rate of {kind} packets", "kbit/s", limit, trial =>
    {
        var chosen = Array.FindAll(PacketsIn(trial), packet => kind == "voice" ? packet.IsVoice : packet.IsFullOfData);
        if (chosen.Length == 0)
        {
            return Reading.Missing($"the device sent no {kind} packet");
        }

        double bitsPerFrame = 8 * chosen.Average(packet => Format.Encode(packet).Length);
        return Reading.Exact(bitsPerFrame * SampleRateHz / FrameSamples / 1000);
    });

    [Then("it sends no data packet")]
    public void OnlyVoice() => bench.Judge.Worst("data packets", "packets", Limit.AtMost(0), trial =>
        Reading.Exact(PacketsIn(trial).Count(packet => !packet.IsVoice)));

    [Then($"the codes in its voice packets are those of the golden vector {Quoted}")]
    public void VoiceCodes(string name)
    {
        byte[] expected = ((ByteStream)bench.Golden(name).Stream(StreamKind.Bytes)).Bytes;
        bench.Judge.Worst("differing bytes of code", "bytes", Limit.AtMost(0), trial =>
        {
            var voice = PacketsIn(trial).Where(packet => packet.IsVoice);
            byte[] codes = [.. voice.SelectMany(packet => packet.Payload[Packet.CoderStateBytes..])];
            Require.Length(codes.Length, expected.Length, "byte");
            return StreamDifferences.Count(expected, codes, "byte");
        });
    }

    private static Packet[] PacketsIn(Trial trial) => [.. PacketFormat.Split(trial.Answer.Bytes).Select(Decoded)];

    private static Packet Decoded(byte[] line, int index) =>
        PacketFormat.Decode(line) ?? throw new WrongAnswerException($"packet {index} has a wrong CRC, label or length");

    // From the first data packet to the last, so that a voice packet among them shows.
    private static Packet[] BurstIn(Trial trial)
    {
        var packets = PacketsIn(trial);
        int first = Array.FindIndex(packets, packet => !packet.IsVoice);
        if (first < 0)
        {
            throw new WrongAnswerException("the device sent no data packet");
        }

        int last = Array.FindLastIndex(packets, packet => !packet.IsVoice);
        return packets[first..(last + 1)];
    }

    private readonly record struct Layout(int Label, int Bits);
}
