using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.DigitalLoop;
using TestBench.Engine.Text;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.DigitalLoop.BurstModulator;

namespace TestBench.StepDefinitions.Suites.DigitalLoop;

/// <summary>
/// The master and the slave, alone and as the ends of a link. A lag is output index less input index, in frames.
/// </summary>
[Binding]
[Scope(Tag = "digital-loop")]
internal sealed class LinkSteps(Bench bench)
{
    private const int LongestLag = 8;

    /// <summary>Down is then from the bus to the master's bursts, and up from the bursts given to the bus.</summary>
    [When("the device is the master, hears them, and has random words in all 32 slots")]
    public void Master() => Run("master", (trial, ends) =>
    {
        float[] line = trial.SignalAs<RealStream>().Samples;
        LoopFrame[] down = BurstSteps.RandomFrames(trial, line.Length / SamplesPerFrame, ends.Format);
        var (driven, sent) = ends.Master(down, line);
        trial.Note(new Replies(ends.Bursts(sent)));
        return new Traffic(
            new Flow(down, FramesOf(trial.Noted<Replies>().Bursts)), new Flow(FramesOf(trial.Noted<SentBurst[]>()), driven));
    });

    /// <summary>
    /// Down is then from the bursts given to the frames delivered, and up from the local inputs to the replies.
    /// </summary>
    [When("the device is the slave, hears them, and has random words to send")]
    public void Slave() => Run("slave", (trial, ends) =>
    {
        LoopFrame[] down = FramesOf(trial.Noted<SentBurst[]>()), up = BurstSteps.RandomFrames(trial, down.Length, ends.Format);
        var (delivered, sent) = ends.Slave(up, [.. trial.SignalAs<RealStream>().Samples, .. new float[SamplesPerFrame]]);
        trial.Note(new Replies(ends.Bursts(sent)));
        return new Traffic(new Flow(down, delivered), new Flow(up, FramesOf(trial.Noted<Replies>().Bursts)));
    });

    [When(
        $"the device is the (master|slave) of a link that runs for {Number} frames over {Number} (km of cable|samples of "
        + "pure delay)")]
    public void Link(string end, int count, double amount, string kind) => Run(end, (trial, ends) => ends.Link(
        BurstSteps.RandomFrames(trial, count, ends.Format),
        BurstSteps.RandomFrames(trial, count, ends.Format),
        kind == "km of cable" ? Cable(amount) : line => Padding.Slice<float>(line, -(int)amount, line.Length)));

    [When(
        $"the device is the (master|slave) of two links of {Number} km, "
        + "whose words the PABX switches to each other a frame later, "
        + $"for {Number} frames")]
    public void Switched(string end, double length, int count) => Run(end, (trial, ends) =>
    {
        LoopFrame[] Random() => BurstSteps.RandomFrames(trial, count, ends.Format);
        LoopFrame[] Later(Flow up) => [.. up.Out.Prepend(LoopFrame.Idle).SkipLast(1)];

        // What a telephone sends does not depend on what it hears, so the first link can be run again with the answer.
        var first = ends.Link(Random(), Random(), Cable(length));
        var second = ends.Link(Later(first.Up), Random(), Cable(length));
        var again = ends.Link(Later(second.Up), first.Up.In, Cable(length));
        return new Traffic(new Flow(first.Up.In, second.Down.Out), new Flow(second.Up.In, again.Down.Out));
    });

    [Then($"the (words|signalling bits) go (down|up) unchanged, with a lag of {Bounds} frames?")]
    public void Lag(string fields, string way, Limit limit) =>
        MeasureLag(fields, way, limit, traffic => way == "down" ? traffic.Down : traffic.Up);

    [Then($"the words go from each telephone to the other unchanged, with a lag of {Bounds} frames")]
    public void SetToSet(Limit limit)
    {
        MeasureLag("words", "to the second telephone", limit, traffic => traffic.Down);
        MeasureLag("words", "to the first telephone", limit, traffic => traffic.Up);
    }

    [Then("it drives no slot but te1 and te2")]
    public void OtherSlots() => bench.MeasureWorst("other slots that are driven", "", Limit.AtMost(0), trial =>
    {
        int[] own = MasterBus.From(trial.LastCall.Arguments).Transmit[..BurstFormat.From(trial.LastCall.Arguments).Words];
        return (trial.Answer["bus"].Items().Sum(frame => Enumerable.Range(0, MasterBus.Slots).Except(own)
            .Count(slot => frame[slot].Integer() != MasterBus.Undriven)), null);
    });

    [Then($"it sends {Bounds} bursts")]
    public void ReplyCount(Limit limit) =>
        bench.MeasureWorst("bursts sent", "", limit, trial => (trial.Noted<Replies>().Bursts.Length, null));

    [Then($"each of its bursts starts {Bounds} samples after the start of the one it heard")]
    public void ReplyDelay(Limit limit) => bench.MeasureWorst("delay of a burst", "samples", limit, trial => (
        trial.Noted<Replies>().Bursts.Zip(trial.Noted<SentBurst[]>(), (reply, heard) => reply.Start - heard.Start)
            .DefaultIfEmpty(double.NaN).OrderBy(limit.Margin).First(),
        null));

    [Then("in these frames its outputs hold these bursts:")]
    public void Holds(Table table) => bench.MeasureWorst("frames not as stated", "frames", Limit.AtMost(0), trial =>
    {
        var (sent, driven) = (trial.Noted<SentBurst[]>(), trial.Noted<Traffic>().Up.Out);
        LoopFrame Burst(long number) => sent.FirstOrDefault(burst => burst.Start == number * SamplesPerFrame)?.Frame
            ?? throw new InputException($"no burst {number} was sent");
        long[] wrong =
        [
            .. from row in table.Rows
               let frame = Numbers.ParseInteger(row[0])
               where driven.ElementAtOrDefault((int)frame) != Burst(Numbers.ParseInteger(row[1]))
               select frame,
        ];
        return (wrong.Length, wrong.Length == 0 ? null : $"frames {string.Join(", ", wrong)}");
    });

    private static LoopFrame[] FramesOf(SentBurst[] bursts) => Array.ConvertAll(bursts, burst => burst.Frame);

    private static Func<float[], float[]> Cable(double lengthKm) => line => new TwistedPair(lengthKm).Apply(line, SampleRateHz);

    private void Run(string end, Func<Trial, LoopEnds, Traffic> run) =>
        bench.Do(trial => trial.Note(run(trial, new LoopEnds(bench, trial, end))));

    // The lag is the one that fits best. What does not fit it counts as changed.
    private void MeasureLag(string fields, string way, Limit limit, Func<Traffic, Flow> pick)
    {
        (int Lag, int Wrong) Fit(Trial trial)
        {
            var flow = pick(trial.Noted<Traffic>());
            bench.Record.RequireLength(flow.Out.Length, Limit.Exactly(flow.In.Length), "frame", trial);
            (int, int) Fields(LoopFrame frame) => fields == "words" ? (frame.Word1, frame.Word2) : (frame.Signal1, frame.Signal2);
            return flow.In.Length > 2 * LongestLag
                ? Enumerable.Range(0, LongestLag + 1)
                    .Select(lag =>
                        (Lag: lag, Wrong: flow.In.Zip(flow.Out.Skip(lag))
                            .Count(pair => Fields(pair.First) != Fields(pair.Second))))
                    .MinBy(fit => fit.Wrong)
                : throw new InputException($"a lag takes more than {2 * LongestLag} frames to find");
        }

        bench.MeasureWorst($"lag of the {fields} {way}", "frames", limit, trial => (Fit(trial).Lag, null));
        bench.MeasureWorst($"frames with wrong {fields} {way}", "frames", Limit.AtMost(0), trial => (Fit(trial).Wrong, null));
    }

    private sealed record Replies(SentBurst[] Bursts);
}
