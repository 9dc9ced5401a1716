using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.VoiceFaxRelay;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;
using static TestBench.Engine.Systems.VoiceFaxRelay.VoiceFaxRelaySystem;

namespace TestBench.StepDefinitions.Suites.VoiceFaxRelay;

/// <summary>Several channels that share the link.</summary>
[Binding]
[Scope(Tag = "voice-fax-relay")]
internal sealed class MultiplexSteps(Bench bench)
{
    private const int UnreadableChannel = -1;

    [Given($"the reference transmits it on channel {Number}, and speech of the same length on channel {Number}")]
    public void TwoChannels(int channel, int speechChannel)
    {
        var transmitter = bench.Bind(Transmit);
        bench.Refine((stimulus, trial) =>
        {
            byte[] Packets(int number, DataStream audio) =>
                ((ByteStream)trial.Reference(transmitter.On(audio, ChannelNumber.Is(number)))).Bytes;

            var streams = new SortedDictionary<int, byte[]>
            {
                [channel] = Packets(channel, stimulus.Signal),
                [speechChannel] = Packets(speechChannel, new RealStream(TestSounds.Speech(stimulus.Signal.Length))),
            };
            var list = Message.List(streams.Values.Select(bytes => (JsonNode)Convert.ToHexString(bytes)));
            return stimulus.With(new Sources(streams)) with { Signal = new MessageStream(list) };
        });
    }

    [Given($"{Number} sources on channels in random order, each with up to {Number} voice packets, and one with that many")]
    public void ManySources(int count, int most)
    {
        Guard.That(count is >= 1 and <= byte.MaxValue + 1 && most > 0, "there are 1 to 256 sources, and one is not empty");
        bench.Stimulate(trial =>
        {
            var format = new PacketFormat();
            JsonNode SourceOn(int channel, int index)
            {
                var frames = Enumerable.Range(0, index == count / 2 ? most : trial.Random.Next(most + 1));
                var packets = frames.Select(frame =>
                    new Packet(Packet.VoiceLabel, (byte)channel, (byte)frame, trial.Random.Bytes(Packet.VoiceBytes)));
                return Convert.ToHexString([.. packets.SelectMany(format.Encode)]);
            }

            int[] channels = [.. Enumerable.Range(0, byte.MaxValue + 1).OrderBy(_ => trial.Random.NextDouble()).Take(count)];
            return new Stimulus(new MessageStream(Message.List(channels.Select(SourceOn))));
        });
    }

    [When("the device multiplexes them")]
    public void Multiplexes() => bench.DeviceRuns(Multiplex);

    [When($"the device receives channel {Number} alone, and then from the multiplex")]
    public void ReceivesBothWays(int channel)
    {
        var receiver = bench.Bind(Receive, ChannelNumber.Is(channel));
        var multiplexer = bench.Bind(Multiplex);
        bench.Call((trial, device) =>
        {
            byte[] ownPackets = trial.Stimulus.Fact<Sources>().ByChannel.GetValueOrDefault(channel)
                ?? throw new InputException($"nothing is on channel {channel}");
            var alone = device.Run(receiver.On(new ByteStream(ownPackets)));
            var allPackets = trial.Reference(multiplexer.On(trial.Stimulus.Signal));
            return device.Run(receiver.On(allPackets)).With(new HeardAlone(alone.Output));
        });
    }

    /// <summary>Silence is whatever lies below the level at which a modem detects a carrier.</summary>
    [Then("both give the same audio, which is not silence")]
    public void SameAudio()
    {
        bench.Judge.Worst("level", "dBm0", Limit.AtLeast(CarrierDetectDbm0), trial =>
            Reading.Exact(Dbm0Of(Samples.MeanPower(trial.Answer.Real))));
        bench.Judge.Agreement(trial => trial.Answer.Fact<HeardAlone>().Audio);
    }

    [Then("the packets of the channels alternate")]
    public void Alternate() => bench.Judge.Worst("packets out of turn", "packets", Limit.AtMost(0), trial =>
    {
        var sources = trial.Stimulus.Fact<Sources>().ByChannel;
        int rounds = sources.Values.Min(source => PacketFormat.Split(source).Count());
        int[] expected = [.. Enumerable.Repeat(sources.Keys, rounds).SelectMany(channels => channels)];
        var packets = PacketFormat.Split(trial.Answer.Bytes).Select(PacketFormat.Decode);
        int[] actual = [.. packets.Select(packet => packet?.Channel ?? UnreadableChannel)];
        Require.Length(actual.Length, Limit.AtLeast(expected.Length), "packet");
        return StreamDifferences.Count(expected, actual[..expected.Length], "channel of packet");
    });

    private sealed record Sources(IReadOnlyDictionary<int, byte[]> ByChannel) : IFact
    {
        public static string WhenMissing => "no Given step has had the reference transmit on two channels";
    }

    private sealed record HeardAlone(DataStream Audio) : IFact
    {
        public static string WhenMissing => "no When step has had the device receive a channel alone and from the multiplex";
    }
}
