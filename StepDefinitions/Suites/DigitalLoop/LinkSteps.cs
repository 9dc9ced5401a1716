using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.DigitalLoop;
using TestBench.Engine.Text;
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

    /// <summary>The frames that the end under test is given to send.</summary>
    private delegate LoopFrame[] OwnFrames(LoopEnds ends, LoopFrame[] heard, int count);

    /// <summary>Down is then from the bus to the master's bursts, and up from the bursts given to the bus.</summary>
    [When("the device is the master, hears them, and has random words in all 32 slots")]
    public void Master() => HearAsMaster((ends, _, count) => ends.RandomFrames(count));

    /// <summary>Down is from the bursts given to the frames delivered, and up from the local inputs to the replies.</summary>
    [When("the device is the slave, hears them, and has random words to send")]
    public void Slave() => HearAsSlave((ends, _, count) => ends.RandomFrames(count));

    [When($"the device is the slave, hears them, and has only {Number} random frames to send")]
    public void SlaveWithFewFrames(int count) => HearAsSlave((ends, _, _) => ends.RandomFrames(count));

    [When("the device is the (master|slave), hears them, and has the same frames to send in reverse order")]
    public void SendReversed(string end)
    {
        static LoopFrame[] Reversed(LoopEnds ends, LoopFrame[] heard, int count)
        {
            Guard.That(heard.Length == count, "this step needs a burst in every frame");
            return [.. Enumerable.Reverse(heard)];
        }

        if (Words.Parse<LoopEnd>(end) == LoopEnd.Master)
        {
            HearAsMaster(Reversed);
        }
        else
        {
            HearAsSlave(Reversed);
        }
    }

    [When($"the device is the (master|slave) of a link that runs for {Number} frames over {Number} "
        + "(km of cable|samples of pure delay)")]
    public void Link(string end, int count, double amount, string kind)
    {
        var carry = kind == "km of cable" ? Cable(amount) : PureDelay((int)amount);
        RunLinks(end, ends => ends.Link(down: ends.RandomFrames(count), up: ends.RandomFrames(count), carry));
    }

    [When($"the device is the (master|slave) of two links of {Number} km, "
        + $"whose words the PABX switches to each other a frame later, for {Number} frames")]
    public void Switched(string end, double length, int count) => RunLinks(end, ends =>
    {
        static LoopFrame[] AFrameLater(Flow up) => [.. up.Out.Prepend(LoopFrame.Idle).SkipLast(1)];

        // What a telephone sends does not depend on what it hears, so the first link can be run again with the answer.
        var first = ends.Link(down: ends.RandomFrames(count), up: ends.RandomFrames(count), Cable(length));
        var second = ends.Link(down: AFrameLater(first.Up), up: ends.RandomFrames(count), Cable(length));
        var firstAgain = ends.Link(down: AFrameLater(second.Up), up: first.Up.In, Cable(length));
        return new Traffic(new Flow(first.Up.In, second.Down.Out), new Flow(second.Up.In, firstAgain.Down.Out));
    });

    [Then($"the (words|signalling bits) go (down|up) unchanged, with a lag of {Bounds} frames?")]
    public void Lag(string fields, string way, Limit limit) =>
        JudgeLag(fields, way, limit, traffic => way == "down" ? traffic.Down : traffic.Up);

    [Then($"the words go from each telephone to the other unchanged, with a lag of {Bounds} frames")]
    public void SetToSet(Limit limit)
    {
        JudgeLag("words", "to the second telephone", limit, traffic => traffic.Down);
        JudgeLag("words", "to the first telephone", limit, traffic => traffic.Up);
    }

    [Then("it drives no slot but te1 and te2")]
    public void OtherSlots() => bench.Judge.Worst("other slots that are driven", "", Limit.AtMost(0), trial =>
    {
        var call = trial.Answer.Call;
        Guard.That(call.Function == DigitalLoopSystem.Master, "only the master drives the bus");
        int words = DigitalLoopSystem.FormatOf(call.Arguments).Words;
        int[] ownSlots = DigitalLoopSystem.BusOf(call.Arguments).Transmit[..words];
        var otherWords =
            from frame in trial.Answer.Message["bus"].Items()
            from slot in Enumerable.Range(0, MasterBus.Slots).Except(ownSlots)
            select frame[slot].Integer();
        return Reading.Exact(otherWords.Count(word => word != MasterBus.Undriven));
    });

    [Then($"it sends {Bounds} bursts")]
    public void ReplyCount(Limit limit) =>
        bench.Judge.Worst("bursts sent", "", limit, trial => Reading.Exact(trial.Answer.Fact<Replies>().All.Length));

    [Then($"each of its bursts starts {Bounds} samples after the start of the one it heard")]
    public void ReplyDelay(Limit limit) => bench.Judge.Worst("delay of a burst", "samples", limit, trial =>
    {
        var replies = trial.Answer.Fact<Replies>().All;
        var heard = trial.Answer.Fact<SentBursts>().All;
        return Reading.WorstAmong([.. replies.Zip(heard, (reply, burst) => reply.Start - burst.Start)], limit);
    });

    [Then("in these frames its outputs hold these bursts:")]
    public void Holds(Table table)
    {
        Guard.That(table.RowCount > 0 && table.Header.Count >= 2, "the table needs rows that each name a frame and a burst");
        bench.Judge.Worst("frames not as stated", "frames", Limit.AtMost(0), trial =>
        {
            var sent = trial.Answer.Fact<SentBursts>();
            var driven = trial.Answer.Fact<Traffic>().Up.Out;
            long[] wrong =
            [
                .. from row in table.Rows
                   let frame = Numbers.ParseInteger(row[0])
                   let due = FrameOfBurst(sent, Numbers.ParseInteger(row[1]))
                   where driven.ElementAtOrDefault((int)frame) != due
                   select frame,
            ];
            return Reading.Exact(wrong.Length, wrong.Length == 0 ? null : $"frames {string.Join(", ", wrong)}");
        });
    }

    private static LoopFrame FrameOfBurst(SentBursts sent, long number)
    {
        var burst = Array.Find(sent.All, each => each.Start == number * SamplesPerFrame)
            ?? throw new InputException($"no burst {number} was sent");
        return burst.Frame;
    }

    private static Func<float[], float[]> Cable(double lengthKm) => line => new TwistedPair(lengthKm).Apply(line, SampleRateHz);

    private static Func<float[], float[]> PureDelay(int samples) => line => Padding.Slice<float>(line, -samples, line.Length);

    private static bool WordsDiffer(LoopFrame a, LoopFrame b) => a.Word1 != b.Word1 || a.Word2 != b.Word2;

    private static bool SignalsDiffer(LoopFrame a, LoopFrame b) => a.Signal1 != b.Signal1 || a.Signal2 != b.Signal2;

    // The lag is the one that fits best. What does not fit it counts as changed.
    private static LagFit BestLag(Flow flow, Func<LoopFrame, LoopFrame, bool> differ)
    {
        Require.Length(flow.Out.Length, flow.In.Length, "frame");
        Guard.That(flow.In.Length > 2 * LongestLag, $"a lag takes more than {2 * LongestLag} frames to find");

        LagFit FitAt(int lag) => new(lag, flow.In.Zip(flow.Out.Skip(lag), differ).Count(differs => differs));
        return Enumerable.Range(0, LongestLag + 1).Select(FitAt).MinBy(fit => fit.WrongFrames);
    }

    private LoopCast CastFor(LoopEnd tested) =>
        new(bench.Bind(DigitalLoopSystem.Master), bench.Bind(DigitalLoopSystem.Slave), tested);

    private void HearAsMaster(OwnFrames framesOf)
    {
        var cast = CastFor(LoopEnd.Master);
        bench.Call((trial, device) =>
        {
            var ends = new LoopEnds(cast, trial, device);
            float[] line = trial.Stimulus.Real;
            var up = trial.Stimulus.Fact<SentBursts>().Frames;
            var down = framesOf(ends, up, line.Length / SamplesPerFrame);
            var master = ends.Master(down, line);
            var replies = ends.RepliesOn(master.Line);
            var traffic = new Traffic(new Flow(down, replies.Frames), new Flow(up, master.Received));
            return ends.LatestAnswer.With(replies).With(traffic);
        });
    }

    private void HearAsSlave(OwnFrames framesOf)
    {
        var cast = CastFor(LoopEnd.Slave);
        bench.Call((trial, device) =>
        {
            var ends = new LoopEnds(cast, trial, device);
            var down = trial.Stimulus.Fact<SentBursts>().Frames;
            var up = framesOf(ends, down, down.Length);

            // One more frame leaves room for the last reply. It keeps the line's DC offset.
            float[] line = trial.Stimulus.Real;
            var slave = ends.Slave(up, [.. line, .. Enumerable.Repeat(line.LastOrDefault(), SamplesPerFrame)]);
            var replies = ends.RepliesOn(slave.Line);
            var traffic = new Traffic(new Flow(down, slave.Received), new Flow(up, replies.Frames));
            return ends.LatestAnswer.With(replies).With(traffic);
        });
    }

    private void RunLinks(string testedEnd, Func<LoopEnds, Traffic> run)
    {
        var cast = CastFor(Words.Parse<LoopEnd>(testedEnd));
        bench.Query((trial, device) =>
        {
            var ends = new LoopEnds(cast, trial, device);
            var traffic = run(ends);
            return ends.LatestAnswer.With(traffic);
        });
    }

    private void JudgeLag(string fields, string way, Limit limit, Func<Traffic, Flow> flowOf) => bench.Judge.WorstOfEach(trial =>
    {
        var fit = BestLag(flowOf(trial.Answer.Fact<Traffic>()), fields == "words" ? WordsDiffer : SignalsDiffer);
        return
        [
            new Figure($"lag of the {fields} {way}", "frames", limit, Reading.Exact(fit.LagFrames)),
            new Figure($"frames with wrong {fields} {way}", "frames", Limit.AtMost(0), Reading.Exact(fit.WrongFrames)),
        ];
    });

    private readonly record struct LagFit(int LagFrames, int WrongFrames);
}
