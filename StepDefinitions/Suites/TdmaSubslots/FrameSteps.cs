using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.TdmaSubslots;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.TdmaSubslots;

/// <summary>Frames for the master station, with errors put into them, and what it delivers.</summary>
[Binding]
[Scope(Tag = "tdma-subslots")]
internal sealed class FrameSteps(Bench bench, ErrorRates rates)
{
    private Func<Trial, int?> _flippedBit = _ => null;

    [Given($"a frame in which each slot has its own rate and starts up to {Number} bits early or late, "
        + $"with {Number} % of the slots empty and {Number} % of the sub-areas idle")]
    public void MixedFrame(int jitter, double emptyPercent, double idlePercent) => Send(jitter, random =>
        100 * random.NextDouble() < emptyPercent
            ? null
            : BurstSteps.RandomBurst(random, Burst.RatesKbps[random.Next(Burst.RatesKbps.Count)], idlePercent / 100));

    [Given($"a frame of four full bursts at {Number} kbit/s")]
    public void FullFrame(int rate) => Send(jitter: 0, random => BurstSteps.RandomBurst(random, rate));

    /// <summary>One trial for each bit.</summary>
    [Given($"each of bits {Number} to {Number} of the first burst is inverted in turn")]
    public void FlipEach(int first, int last)
    {
        bench.TrialCount =
            first <= last && last < Burst.Length ? last - first + 1 : throw new InputException("a burst has bits 0 to 359");
        _flippedBit = trial => first + ((trial.Number - 1) % bench.TrialCount);
        Invert((trial, position) => position == Burst.NominalStart + _flippedBit(trial));
    }

    [Given($"the channel inverts each bit with probability {Number}")]
    public void RandomErrors(double probability) => Invert((trial, _) => trial.Random.NextDouble() < probability);

    [When("the device receives the frame")]
    public void Receive()
    {
        bench.DeviceRuns("tdma-subslots/receive");
        bench.Do(trial =>
            bench.Record.RequireLength(trial.Answer.Items().Length, Limit.Exactly(Burst.SlotsPerFrame), "slot", trial));
    }

    [Then("it delivers every message as it was sent, marked ok")]
    public void DeliversAll() => Expect((_, _, burst) => burst?.ToDelivery(_ => true));

    [Then("it drops that burst and delivers the others")]
    public void DropsFirst() => Expect((_, slot, burst) => slot == 0 ? null : burst?.ToDelivery(_ => true));

    [Then("it delivers every message as it arrived, and marks only the one with that bit as bad")]
    public void FlagsOne() => Expect((trial, slot, burst) =>
    {
        if (slot > 0 || burst is null)
        {
            return burst?.ToDelivery(_ => true);
        }

        int place = _flippedBit(trial) is { } bit and >= Burst.AreaStart and < Burst.MonitorStart
            ? bit - Burst.AreaStart
            : throw new InputException("no Given step has inverted a bit of the message area");
        var arrived = trial.SignalAs<BitStream>().Bits.Skip(Burst.NominalStart + Burst.AreaStart).Take(Burst.AreaBits);
        return (burst with { Messages = [.. arrived.Chunk(burst.MessageBits)] })
            .ToDelivery(subArea => subArea != place / burst.MessageBits);
    });

    [Then($"it marks {Number} of the messages as bad, give or take {Number} % of that")]
    public void FlaggedShare(double share, double tolerancePercent)
    {
        float[] Flags(Trial trial) =>
        [
            .. trial.Answer.Items().Where(slot => !slot.IsNull).SelectMany(slot => slot["messages"].Items())
                .Where(message => !message.IsNull).Select(message => message["ok"].Flag() ? 0f : 1f),
        ];
        bool delivers = bench.Trials.Sum(trial => Flags(trial).Length) >= bench.TrialCount;
        var measured =
            bench.MeasureAverage("share of messages marked bad", "", Limit.Within(share, share * tolerancePercent / 100),
            delivers ? bench.Average(Flags) : Estimate.None, delivers ? null : "hardly any message was delivered");
        float[] length = [bench.Trial.Noted<Frame>().Slots.OfType<Burst>().First().MessageBits];
        bench.Record.Plot(new Plot("Messages marked bad", "Message length (bits)", "Share",
        [
            new("theory", SeriesStyle.Targets, length, [(float)share]),
            new("limits", SeriesStyle.LimitPoints, [.. length, .. length],
                [(float)measured.Limit.Min!, (float)measured.Limit.Max!]),
            new("device", SeriesStyle.Markers, length, [(float)measured.Value],
                [(float)measured.Uncertainty.Low], [(float)measured.Uncertainty.High]),
        ]));
    }

    [Then($"it loses at most {ErrorRateSteps.Rate} of the bursts")]
    public void LostBursts(string rate) => rates.Judge("burst", ErrorRateSteps.ParseRate(rate),
        trial => ([.. Enumerable.Range(0, Burst.SlotsPerFrame).Where(slot => trial.Answer[slot].IsNull)], Burst.SlotsPerFrame),
        "share of bursts lost");

    private void Expect(Func<Trial, int, Burst?, JsonNode?> delivery) => bench.MeasureAgreement(trial =>
        new MessageStream(Message.List(trial.Noted<Frame>().Slots.Select((burst, slot) => delivery(trial, slot, burst)))));

    private void Invert(Func<Trial, int, bool> hit) => bench.Do(trial => trial.Signal =
        new BitStream(
            [.. trial.SignalAs<BitStream>().Bits.Select((bit, position) => (byte)(hit(trial, position) ? bit ^ 1 : bit))]));

    private void Send(int jitter, Func<SeededRandom, Burst?> draw) => bench.Do(trial =>
    {
        if (jitter > Burst.NominalStart)
        {
            throw new InputException($"a burst leaves its slot if it is more than {Burst.NominalStart} bits early or late");
        }

        var frame = new Frame([.. Enumerable.Range(0, Burst.SlotsPerFrame).Select(_ => draw(trial.Random))]);
        trial.Note(frame);
        trial.Signal = new BitStream([.. frame.Slots.SelectMany(burst => Padding.Slice<byte>(
            burst is null ? [] : new SlaveStation().Build(burst.Station, burst.RateKbps, burst.Messages),
            jitter - trial.Random.Next((2 * jitter) + 1) - Burst.NominalStart,
            Burst.SlotBits))]);
    });

    private sealed record Frame(Burst?[] Slots);
}
