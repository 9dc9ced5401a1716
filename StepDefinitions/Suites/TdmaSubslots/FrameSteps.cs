using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.TdmaSubslots;

namespace TestBench.StepDefinitions.Suites.TdmaSubslots;

/// <summary>Frames for the master station, with errors put into them, and what it delivers.</summary>
[Binding]
[Scope(Tag = "tdma-subslots")]
internal sealed class FrameSteps(Bench bench)
{
    [Given($"a frame in which each slot has its own rate and starts up to {Number} bits early or late, "
        + $"with {Number} % of the slots empty and {Number} % of the sub-areas idle")]
    public void MixedFrame(int jitter, double emptyPercent, double idlePercent) => Send(jitter, random =>
    {
        if (100 * random.NextDouble() < emptyPercent)
        {
            return null;
        }

        int rateKbps = Burst.RatesKbps[random.Next(Burst.RatesKbps.Count)];
        return RandomBursts.Draw(random, rateKbps, idlePercent / 100);
    });

    [Given($"a frame of four full bursts at {Number} kbit/s")]
    public void FullFrame(int rate) => Send(jitterBits: 0, random => RandomBursts.Draw(random, rate));

    /// <summary>One trial for each bit.</summary>
    [Given($"each of bits {Number} to {Number} of the first burst is inverted in turn")]
    public void InvertEach(int first, int last)
    {
        Guard.That(first >= 0 && first <= last && last < Burst.Length, $"a burst has bits 0 to {Burst.Length - 1}");
        int count = last - first + 1;
        bench.Plan.RequireTrials(count);
        bench.Impair((stimulus, trial) =>
        {
            int bit = first + ((trial.Number - 1) % count);
            return Inverted(stimulus, position => position == Burst.NominalStart + bit).With(new InvertedBit(bit));
        });
    }

    [Given($"the channel inverts each bit with probability {Number}")]
    public void RandomErrors(double probability) =>
        bench.Impair((stimulus, trial) => Inverted(stimulus, _ => trial.Random.NextDouble() < probability));

    [When("the device receives the frame")]
    public void DeviceReceives()
    {
        var receiver = bench.Bind(TdmaSubslotsSystem.Receive);
        bench.Call((trial, device) =>
        {
            var answer = device.Run(receiver.On(trial.Stimulus.Signal));
            Require.Length(answer.Message.Items().Length, Burst.SlotsPerFrame, "slot");
            return answer;
        });
    }

    [Then("it delivers every message as it was sent, marked ok")]
    public void DeliversAll() => ExpectInFirstSlot((burst, _) => Intact(burst));

    [Then("it drops that burst and delivers the others")]
    public void DropsFirst() => ExpectInFirstSlot((_, _) => null);

    [Then("it delivers every message as it arrived, and marks only the one with that bit as bad")]
    public void FlagsOne() => ExpectInFirstSlot((burst, stimulus) =>
    {
        int bitOfArea = stimulus.Fact<InvertedBit>().OfBurst - Burst.AreaStart;
        Guard.That(bitOfArea is >= 0 and < Burst.AreaBits, InvertedBit.WhenMissing);
        if (burst is null)
        {
            return null;
        }

        var area = stimulus.SignalAs<BitStream>().Bits.Skip(Burst.NominalStart + Burst.AreaStart).Take(Burst.AreaBits);
        var arrived = burst with { Messages = [.. area.Chunk(burst.MessageBits)] };
        int hitSubArea = bitOfArea / burst.MessageBits;
        return arrived.ToDelivery(intact: subArea => subArea != hitSubArea);
    });

    [Then($"it marks {Number} of the messages as bad, give or take {Number} % of that")]
    public void FlaggedShare(double share, double tolerancePercent)
    {
        var limit = Limit.Within(share, share * tolerancePercent / 100);
        var marks = bench.Judge.Pooled(
            () => new Marks(bench.Judge.NewMean()),
            (pool, trial) => pool.Add(trial.Answer.Message),
            pool => [new Figure("share of messages marked bad", "", limit, pool.ShareMarkedBad())]);
        bench.Report.Plot(trial =>
        {
            var burst = trial.Stimulus.Fact<SentFrame>().Slots.OfType<Burst>().FirstOrDefault();
            return marks.IsKnown && burst is not null ? SharePlot(burst, share, limit, marks.Value.ShareMarkedBad()) : null;
        });
    }

    [Then($"it loses at most {Rate} of the bursts")]
    public void LostBursts(string rate)
    {
        static TrialErrors EmptySlots(Trial trial)
        {
            int[] empty = [.. Enumerable.Range(0, Burst.SlotsPerFrame).Where(slot => trial.Answer.Message[slot].IsNull)];
            return new TrialErrors(empty, Burst.SlotsPerFrame);
        }

        bench.Judge.Rate("burst", Limit.AtMost(ParseRate(rate)), EmptySlots, "share of bursts lost");
    }

    private static JsonObject? Intact(Burst? burst) => burst?.ToDelivery(intact: _ => true);

    private static Stimulus Inverted(Stimulus stimulus, Func<int, bool> isHit)
    {
        var bits = stimulus.SignalAs<BitStream>().Bits.Select((bit, position) => (byte)(isHit(position) ? bit ^ 1 : bit));
        return stimulus with { Signal = new BitStream([.. bits]) };
    }

    private static byte[] SlotWith(Burst? burst, int lateBits)
    {
        byte[] bits = burst is null ? [] : new SlaveStation().Build(burst.Station, burst.RateKbps, burst.Messages);
        return Padding.Slice<byte>(bits, -(Burst.NominalStart + lateBits), Burst.SlotBits);
    }

    private static Plot SharePlot(Burst burst, double theory, Limit limit, Reading measured)
    {
        float length = burst.MessageBits;
        var interval = measured.Uncertainty;
        return new Plot("Messages marked bad", "Message length (bits)", "Share",
        [
            new("theory", SeriesStyle.Targets, [length], [(float)theory]),
            new("limits", SeriesStyle.LimitPoints, [length, length], [(float)limit.Min!, (float)limit.Max!]),
            new("device", SeriesStyle.Markers, [length], [(float)measured.Value], [(float)interval.Low], [(float)interval.High]),
        ]);
    }

    // The other slots must be delivered as they were sent.
    private void ExpectInFirstSlot(Func<Burst?, Stimulus, JsonObject?> delivery) => bench.Judge.Agreement(trial =>
    {
        var slots = trial.Stimulus.Fact<SentFrame>().Slots;
        var expected = slots.Skip(1).Select(Intact).Prepend(delivery(slots[0], trial.Stimulus));
        return new MessageStream(Message.List(expected));
    });

    private void Send(int jitterBits, Func<SeededRandom, Burst?> draw)
    {
        Guard.That(
            jitterBits <= Burst.NominalStart,
            $"a burst leaves its slot if it is more than {Burst.NominalStart} bits early or late");
        bench.Stimulate(trial =>
        {
            int LateBits() => trial.Random.Next((2 * jitterBits) + 1) - jitterBits;

            Burst?[] bursts = [.. Enumerable.Range(0, Burst.SlotsPerFrame).Select(_ => draw(trial.Random))];
            byte[] frame = [.. bursts.SelectMany(burst => SlotWith(burst, LateBits()))];
            return new Stimulus(new BitStream(frame)).With(new SentFrame(bursts));
        });
    }

    /// <param name="Slots">Null for an empty slot.</param>
    private sealed record SentFrame(Burst?[] Slots) : IFact
    {
        public static string WhenMissing => "no Given step has made a frame of bursts";
    }

    private sealed record InvertedBit(int OfBurst) : IFact
    {
        public static string WhenMissing => "no Given step has inverted a bit of the message area";
    }

    /// <summary>The verdicts on the messages that were delivered in all frames.</summary>
    private sealed class Marks(BatchMean bad)
    {
        private long _frames;
        private long _messages;

        public void Add(Message frame)
        {
            float[] isBad =
            [
                .. from slot in frame.Items()
                   where !slot.IsNull
                   from message in slot["messages"].Items()
                   where !message.IsNull
                   select message["ok"].Flag() ? 0f : 1f,
            ];
            bad.Add(isBad);
            _frames++;
            _messages += isBad.Length;
        }

        public Reading ShareMarkedBad() =>
            _messages < _frames ? Reading.Missing("hardly any message was delivered") : Reading.Of(bad.Estimate());
    }
}
