using System.Text.Json.Nodes;
using TestBench.Engine.Systems.TdmaSubslots;

namespace TestBench.StepDefinitions.Suites.TdmaSubslots;

/// <summary>What the master station delivers of a frame.</summary>
[Binding]
[Scope(Tag = "tdma-subslots")]
internal sealed class DeliverySteps(Bench bench)
{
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
