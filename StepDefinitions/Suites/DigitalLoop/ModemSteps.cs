using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.DigitalLoop;
using static TestBench.Engine.Systems.DigitalLoop.BurstModulator;

namespace TestBench.StepDefinitions.Suites.DigitalLoop;

/// <summary>The modulator's bursts, and the bursts that the demodulator finds.</summary>
[Binding]
[Scope(Tag = "digital-loop")]
internal sealed class ModemSteps(Bench bench)
{
    private const string Lost = "lost or flagged";
    private const string Wrong = "wrong and not flagged";
    private const string NotAsStated = "frames not as stated";

    // A start may be found this long before its frame begins.
    private const double EarliestStartFrames = 0.25;

    [When("the device modulates them")]
    public void Modulates() => bench.DeviceRuns(DigitalLoopSystem.Modulate);

    [When("the device demodulates the line")]
    public void Demodulates() => bench.DeviceRuns(DigitalLoopSystem.Demodulate);

    [Then($@"the burst is sine cycles of 1 V with the signs ([-+]+), and then silence, within {Number} V")]
    public void HasSigns(string signs, double tolerance)
    {
        float[] burst = [.. signs.SelectMany(sign => Cycle.Select(sample => sign == '+' ? sample : -sample))];
        bench.Judge.Agreement(_ => new RealStream(Padding.Slice<float>(burst, 0, SamplesPerFrame)), tolerance);
        bench.Report.Plot(trial =>
        {
            float[] volts = [.. trial.Answer.Real.Take(SamplesPerFrame)];
            float[] microseconds = [.. volts.Select((_, n) => (float)(1e6 * n / SampleRateHz))];
            var series = new Series("device", SeriesStyle.Line, microseconds, volts);
            return new Plot("One frame on the line", "Time (µs)", "Volts", [series]);
        });
    }

    [Then($"after the first {Number} symbols of each frame, the line stays within {Number} V of zero")]
    public void Silent(int symbols, double tolerance) =>
        bench.Judge.Worst("largest level between bursts", "V", Limit.AtMost(tolerance), trial =>
        {
            var betweenBursts = FramesOfLine(trial.Answer).SelectMany(frame => frame.Skip(symbols * SamplesPerSymbol));
            return Reading.Exact(betweenBursts.Select(Math.Abs).Aggregate(0f, Math.Max));
        });

    [Then($"the mean of every burst is {Bounds} mV")]
    public void Mean(Limit limit) => bench.Judge.Worst("mean of a burst", "mV", limit, trial =>
    {
        int burstSamples = FormatOf(trial.Answer).Samples;
        double[] meansMillivolts = [.. FramesOfLine(trial.Answer).Select(frame => 1e3 * frame.Take(burstSamples).Average())];
        return Reading.WorstAmong(meansMillivolts, limit, worst => $"burst {worst}");
    });

    [Then($"it finds {Bounds} bursts?")]
    public void Finds(Limit limit) =>
        bench.Judge.Worst("bursts found", "", limit, trial => Reading.Exact(trial.Answer.Message.Items().Length));

    [Then("it returns every frame, and nothing else")]
    public void AllRight()
    {
        Count(Limit.AtMost(0), Lost);
        Count(Limit.AtMost(0), Wrong);
    }

    [Then($"{Bounds} frames? (?:is|are) ({Lost}|{Wrong})")]
    public void Count(Limit limit, string kind) => bench.Judge.Worst($"frames {kind}", "frames", limit, trial =>
    {
        int sent = trial.Answer.Fact<SentBursts>().All.Length;
        var trusted = Array.FindAll(Found(trial.Answer), found => found.Received.ParityOk);

        // A burst that is reported twice counts once, and its second report is wrong.
        int answered = trusted.Where(found => found.Sent is not null).DistinctBy(found => found.Sent).Count();
        int right = trusted.Where(found => found.IsRight).DistinctBy(found => found.Sent).Count();
        return Reading.Exact(kind == Lost ? sent - answered : trusted.Length - right, $"of {sent}");
    });

    [Then($"it places each start within {Number} samples, and each sync {Number} samples after that")]
    public void Timing(int tolerance, int lead)
    {
        JudgeEachBurst("error of the start", Limit.Within(0, tolerance), found =>
            found.Start - (found.Sent?.Start ?? double.NaN));
        JudgeEachBurst("time from start to sync", Limit.Exactly(lead), found => found.Sync - found.Start);
    }

    [Then(@"in the kth frame (bit k is|bits k and k \+ 1 are) flipped, and the parity is reported as (right|wrong)")]
    public void Flipped(string which, string parity) => bench.Judge.Worst(NotAsStated, "frames", Limit.AtMost(0), trial =>
    {
        var sent = trial.Answer.Fact<SentBursts>().Frames;
        var received = Array.ConvertAll(Found(trial.Answer), found => found.Received);
        Require.Length(received.Length, sent.Length, "burst");

        var format = FormatOf(trial.Answer);
        int flips = which == "bit k is" ? 1 : 2;
        var expected = sent.Select((frame, k) => new ReceivedFrame(WithFlippedBits(frame, format, k, flips), parity == "right"));
        return StreamDifferences.Count([.. expected], received, "frame");
    });

    private static BurstFormat FormatOf(Answer answer) => DigitalLoopSystem.FormatOf(answer.Call.Arguments);

    private static LoopFrame WithFlippedBits(LoopFrame frame, BurstFormat format, int firstBit, int count)
    {
        var codec = new FrameCodec();
        byte[] bits = codec.Pack(frame, format);
        for (int bit = firstBit; bit < Math.Min(firstBit + count, bits.Length); bit++)
        {
            bits[bit] ^= 1;
        }

        return codec.Unpack(bits, format).Frame;
    }

    private static IEnumerable<float[]> FramesOfLine(Answer answer)
    {
        Guard.That(answer.Call.Function == DigitalLoopSystem.Modulate, "no When step has had the device modulate frames");
        int frames = Math.Max(1, answer.Call.Message.Items().Length);
        return answer.RequireDigitalRoute().RequireLength(frames * SamplesPerFrame).Real.Chunk(SamplesPerFrame);
    }

    private static int FrameAt(double start) => (int)Math.Floor((start / SamplesPerFrame) + EarliestStartFrames);

    private static FoundBurst[] Found(Answer answer) => answer.Derived(PairWithSent);

    private static FoundBurst[] PairWithSent(Answer answer)
    {
        var format = FormatOf(answer);
        var sentByFrame = answer.Fact<SentBursts>().All.ToLookup(burst => FrameAt(burst.Start));
        return Array.ConvertAll(answer.Message.Items(), found =>
        {
            double start = found["start"].Number();
            var received = new ReceivedFrame(format.Read(found), found["parity_ok"].Flag());
            return new FoundBurst(start, found["sync"].Number(), received, sentByFrame[FrameAt(start)].FirstOrDefault());
        });
    }

    private void JudgeEachBurst(string name, Limit limit, Converter<FoundBurst, double> samplesOf) =>
        bench.Judge.Worst(name, "samples", limit, trial =>
            Reading.WorstAmong(Array.ConvertAll(Found(trial.Answer), samplesOf), limit));

    /// <param name="Sent">The burst that was sent in the same frame, if one was.</param>
    private sealed record FoundBurst(double Start, double Sync, ReceivedFrame Received, LineBurst? Sent)
    {
        public bool IsRight => Sent?.Frame == Received.Frame;
    }
}
