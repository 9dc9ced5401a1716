using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.VoiceFaxRelay;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;

namespace TestBench.StepDefinitions.Suites.VoiceFaxRelay;

/// <summary>The far end of the relay: multiplexing, lost packets, and the audio that comes out.</summary>
[Binding]
[Scope(Tag = "voice-fax-relay")]
internal sealed class RelaySteps(Bench bench)
{
    private const int PlottedFrames = 400;

    [Given("the reference transmits it")]
    public void ReferenceTransmits() => bench.ReferenceRuns("voice-fax-relay/transmit");

    [Given($"the reference transmits it on channel {Number}, and speech of the same length on channel {Number}")]
    public void TwoChannels(int channel, int speechChannel) => bench.Do(trial =>
    {
        byte[] Transmit(int on, DataStream audio) =>
            ((ByteStream)bench.CallReference(bench.Function("voice-fax-relay/transmit", $"channel={on}").With(audio))).Bytes;
        var sources = new SortedDictionary<int, byte[]>
        {
            [channel] = Transmit(channel, trial.Signal),
            [speechChannel] = Transmit(speechChannel, new RealStream(TestSounds.Speech(trial.Signal.Length))),
        };
        trial.Note(sources);
        trial.Signal = new MessageStream(Message.List(sources.Values.Select(bytes => (JsonNode)Convert.ToHexString(bytes))));
    });

    /// <summary>Bit errors are then counted against the payload with ones in that packet's place.</summary>
    [Given($"one random bit is flipped in full data packet {Number}, whose bits should become ones")]
    public void Damage(int number) => bench.Do(trial =>
    {
        var rate = trial.Noted<Programme>().LastBurst.Rate;
        byte[][] lines = [.. PacketFormat.Split(trial.SignalAs<ByteStream>().Bytes)];
        byte[] hit = lines.Where(
            line => PacketFormat.Decode(line) is { Rate: not null } packet && packet.Payload[0] == rate.BitsPerPacket)
            .ElementAtOrDefault(number) ?? throw new InputException($"there is no full data packet {number}");

        // Not in the end code, whose loss would take the next packet too.
        hit[trial.Random.Next(hit.Length - 1)] ^= (byte)(1 << trial.Random.Next(8));
        trial.Signal = new ByteStream([.. lines.SelectMany(line => line)]);
        trial.Data = [.. trial.Data.Select((bit, i) => i / rate.BitsPerPacket == number ? (byte)1 : bit)];
    });

    [When("the device receives (?:it|them)")]
    public void Receives() => bench.DeviceRuns("voice-fax-relay/receive");

    [When("the device receives what it transmitted")]
    public void ReceivesOwn() =>
        bench.Do(trial => bench.CallDevice(trial, bench.Function("voice-fax-relay/receive").With(trial.Output)));

    [When("the device relays it")]
    public void Relays()
    {
        bench.DeviceRuns("voice-fax-relay/transmit");
        ReceivesOwn();
    }

    [When("the device multiplexes them")]
    public void Multiplexes() => bench.DeviceRuns("voice-fax-relay/multiplex");

    [When($"the device receives channel {Number} alone, and then from the multiplex")]
    public void ReceivesBothWays(int channel) => bench.Do(trial =>
    {
        var receive = bench.Function("voice-fax-relay/receive", $"channel={channel}");
        byte[] alone = trial.Noted<SortedDictionary<int, byte[]>>().GetValueOrDefault(channel)
            ?? throw new InputException($"nothing is on channel {channel}");
        trial.Note((RealStream)bench.CallDevice(trial, receive.With(new ByteStream(alone))));
        bench.CallDevice(
            trial, receive.With(bench.CallReference(bench.Function("voice-fax-relay/multiplex").With(trial.Signal))));
    });

    [Then("both give the same audio, which is not silence")]
    public void SameAudio()
    {
        bench.MeasureWorst(
            "level", "dBm0", Limit.AtLeast(CarrierDetectDbm0), trial => (Dbm0Of(Samples.MeanPower(trial.OutputReal)), null));
        bench.MeasureAgreement(trial => trial.Noted<RealStream>());
    }

    [Then("the packets of the channels alternate")]
    public void Alternate() => bench.MeasureWorst("packets out of turn", "packets", Limit.AtMost(0), trial =>
    {
        var sources = trial.Noted<SortedDictionary<int, byte[]>>();
        int rounds = sources.Values.Min(source => PacketFormat.Split(source).Count());
        int[] channels =
            [.. PacketFormat.Split(trial.OutputAs<ByteStream>().Bytes).Select(line => PacketFormat.Decode(line)?.Channel ?? -1)];
        bench.Record.RequireLength(channels.Length, Limit.AtLeast(rounds * sources.Count), "packet", trial);
        return StreamChecks.Differing(
            [.. Enumerable.Repeat(sources.Keys, rounds).SelectMany(keys => keys)], channels, "channel of packet");
    });

    [Then($"the last speech has an SNR of {Bounds} dB")]
    public void SpeechSnr(Limit limit) => bench.MeasureWorst("SNR of the speech", "dB", limit, trial =>
    {
        var place = trial.Noted<Programme>().Speech ?? throw new InputException("no Given step has made speech");
        float[] spoken = trial.SignalAs<RealStream>().Samples[place];
        float[] heard = Padding.Slice<float>(trial.OutputReal, place.Start.Value, spoken.Length);
        return (Decibels.FromPower(
            Samples.MeanPower(spoken) / Math.Max(1e-20, Samples.MeanPower([.. spoken.Zip(heard, (a, b) => a - b)]))),
            null);
    });

    [Then($"its output has {Number} ms or more below {Number} dBm0 just before the burst")]
    public void QuietBefore(double length, double level) =>
        bench.MeasureWorst("level before the burst", "dBm0", Limit.AtMost(level), trial =>
        {
            // The quietest such stretch of the three frames before the onset, which the reference finds within a frame.
            int count = (int)(length * SampleRateHz / 1000);
            var quietest = new Discriminator().Classify(trial.OutputReal).Take(1)
                .SelectMany(burst => Enumerable.Range(0, 2 * FrameSamples / 8).Select(n =>
                    Samples.MeanPower(
                        Padding.Slice<float>(trial.OutputReal, burst.Onset + FrameSamples - (8 * n) - count, count))));
            return (Dbm0Of(Math.Max(1e-12, quietest.DefaultIfEmpty(double.NaN).Min())), null);
        });

    [Then($"the reference finds the same bursts in its output, with no bit error and with edges within {Number} ms")]
    public void SameBursts(double tolerance)
    {
        var classified = bench.Trials.ToDictionary(trial => trial, trial => new Discriminator().Classify(trial.OutputReal));
        (SentBurst Sent, FaxEvent Found)[] Pairs(Trial trial)
        {
            var (sent, found) = (trial.Noted<Programme>().Bursts, classified[trial]);
            bench.Record.RequireLength(found.Count, Limit.Exactly(sent.Length), "burst", trial);
            return [.. sent.Zip(found)];
        }

        bench.MeasureWorst("bursts at a wrong rate", "", Limit.AtMost(0), trial =>
            (Pairs(trial).Count(pair => pair.Sent.Rate != pair.Found.Rate), null));
        bench.MeasureWorst("largest error of an edge", "ms", Limit.AtMost(tolerance), trial => (Pairs(trial).Max(pair =>
            1e3 * Math.Max(Math.Abs(pair.Found.Onset - pair.Sent.Onset),
                Math.Abs(pair.Found.End - pair.Sent.End)) / SampleRateHz),
            null));
        bench.MeasureWorst("bits wrong or missing", "bits", Limit.AtMost(0), trial => (Pairs(trial).Sum(pair =>
            WrongOrMissingBits(new VoiceFaxRelayModem().Demodulate(pair.Found, trial.OutputReal), pair.Sent)), null));
    }

    [Then($"the report shows the level of input and output as {Quoted}")]
    public void ShowLevels(string title)
    {
        int step = FrameSamples * (1 + (bench.Trial.Signal.Length / FrameSamples / PlottedFrames));
        Series Levels(string name, SeriesStyle style, float[] audio) => new(
            name, style, [.. audio.Chunk(step).Select((_, n) => (float)n * step / SampleRateHz)],
            [.. audio.Chunk(step).Select(part => (float)Math.Round(Math.Max(-60, Dbm0Of(Samples.MeanPower(part))), 1))]);
        bench.Record.Plot(new Plot(title, "Time (s)", "Level (dBm0)",
            [Levels("output", SeriesStyle.Line, bench.Trial.OutputReal), Levels(
                "input", SeriesStyle.Theory, bench.Trial.SignalAs<RealStream>().Samples)]));
    }

    [Then("for comparison, the report shows the bit error rate of the burst after the reference's voice coder")]
    public void CompareVoicePath()
    {
        var (trial, sent) = (bench.Trial, bench.Trial.Noted<Programme>().LastBurst);
        float[] coded = new ImaAdpcm().Decode(new ImaAdpcm().Encode(trial.SignalAs<RealStream>().Samples));
        int wrong = WrongOrMissingBits(new VoiceFaxRelayModem().Demodulate(sent.Rate, coded), sent);
        bench.Record.Compare("bit error rate through the voice coder", (double)wrong / sent.Payload.Length, "");
    }

    private static int WrongOrMissingBits(byte[] demodulated, SentBurst sent)
    {
        byte[] read = ModemSteps.PayloadIn(demodulated, sent);
        return Differences.Between<byte>(sent.Payload, read).Length + sent.Payload.Length - read.Length;
    }
}
