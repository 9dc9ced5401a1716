using TestBench.Engine.Systems.DigitalLoop;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.DigitalLoop.BurstModulator;

namespace TestBench.StepDefinitions.Suites.DigitalLoop;

/// <summary>The modulator's bursts, and the bursts that the demodulator finds.</summary>
[Binding]
[Scope(Tag = "digital-loop")]
internal sealed class ModemSteps(Bench bench, BurstSteps bursts)
{
    [When("the device modulates them")]
    public void Modulates() => bench.DeviceRuns("digital-loop/modulate");

    [When("the device demodulates the line")]
    public void Demodulates() => bench.DeviceRuns("digital-loop/demodulate");

    [Then($@"the burst is sine cycles of 1 V with the signs ([-+]+), and then silence, within {Number} V")]
    public void HasSigns(string signs, double tolerance)
    {
        float[] burst = [.. signs.SelectMany(sign => Cycle.Select(sample => sign == '+' ? sample : -sample))];
        bench.MeasureAgreement(_ => new RealStream(Engine.Dsp.Padding.Slice<float>(burst, 0, SamplesPerFrame)), tolerance);
        float[] shown = [.. bench.Trial.OutputReal.Take(SamplesPerFrame)];
        bench.Record.Plot(new Plot("One frame on the line", "Time (µs)", "Volts",
            [new("device", SeriesStyle.Line, [.. shown.Select((_, n) => (float)(1e6 * n / SampleRateHz))], shown)]));
    }

    [Then($"after the first {Number} symbols of each frame, the line stays within {Number} V of zero")]
    public void Silent(int symbols, double tolerance) =>
        bench.MeasureWorst("largest level between bursts", "V", Limit.AtMost(tolerance), trial =>
            (FramesOf(trial).SelectMany(frame => frame.Skip(symbols * SamplesPerSymbol)).Select(Math.Abs)
                .Aggregate(0f, Math.Max), null));

    [Then($"the mean of every burst is {Bounds} mV")]
    public void Mean(Limit limit) => bench.MeasureWorst("mean of a burst", "mV", limit, trial =>
        (FramesOf(trial).Select(frame => 1e3 * frame.Take(bursts.Format.Symbols * SamplesPerSymbol).Average())
            .OrderBy(limit.Margin).First(), null));

    [Then($"it finds {Bounds} bursts?")]
    public void Finds(Limit limit) => bench.MeasureWorst("bursts found", "", limit, trial => (trial.Answer.Items().Length, null));

    [Then("it returns every frame, and nothing else")]
    public void AllRight()
    {
        Count(Limit.AtMost(0), "lost or flagged");
        Count(Limit.AtMost(0), "wrong and not flagged");
    }

    [Then($"{Bounds} frames? (?:is|are) (lost or flagged|wrong and not flagged)")]
    public void Count(Limit limit, string kind) => bench.MeasureWorst($"frames {kind}", "frames", limit, trial =>
    {
        var (sent, trusted) = (trial.Noted<SentBurst[]>(), Found(trial).Where(found => found.ParityOk).ToList());
        int answered = trusted.Where(found => found.Sent is not null).DistinctBy(found => found.Sent).Count();
        int right = trusted.Where(found => found.Sent?.Frame == found.Frame).DistinctBy(found => found.Sent).Count();
        return (kind == "lost or flagged" ? sent.Length - answered : trusted.Count - right, $"of {sent.Length}");
    });

    [Then($"it places each start within {Number} samples, and each sync {Number} samples after that")]
    public void Timing(int tolerance, int lead)
    {
        void Judge(string name, Limit limit, Func<FoundBurst, double?> figure) =>
            bench.MeasureWorst(name, "samples", limit, trial =>
                (Found(trial).Select(found => figure(found) ?? double.NaN).DefaultIfEmpty(double.NaN).OrderBy(limit.Margin)
                    .First(), null));
        Judge("error of the start", Limit.Within(0, tolerance), found => found.Start - found.Sent?.Start);
        Judge("time from start to sync", Limit.Exactly(lead), found => found.Sync - found.Start);
    }

    [Then(@"in the kth frame (bit k is|bits k and k \+ 1 are) flipped, and the parity is reported as (right|wrong)")]
    public void Flipped(string which, string parity) =>
        bench.MeasureWorst("frames not as stated", "frames", Limit.AtMost(0), trial =>
        {
            var (format, sent, found) = (bursts.Format, trial.Noted<SentBurst[]>(), Found(trial));
            bench.Record.RequireLength(found.Length, Limit.Exactly(sent.Length), "burst", trial);
            int flips = which == "bit k is" ? 1 : 2;
            var expected = sent.Select((burst, k) => (
                format.Unpack([.. format.Pack(burst.Frame)
                    .Select((bit, i) => (byte)(i >= k && i < k + flips ? 1 - bit : bit))]).Frame,
                parity == "right"));
            return StreamChecks.Differing(
                [.. expected], Array.ConvertAll(found, burst => (burst.Frame, burst.ParityOk)), "frame");
        });

    private IEnumerable<float[]> FramesOf(Trial trial)
    {
        bench.RequireDigitalRoute();
        bench.Record.RequireLength(trial.Output, Math.Max(1, trial.LastCall.Message.Items().Length) * SamplesPerFrame, trial);
        return trial.OutputReal.Chunk(SamplesPerFrame);
    }

    // Each is paired with the burst that was sent in its frame. A start may be found a little before the frame does.
    private FoundBurst[] Found(Trial trial)
    {
        static int FrameAt(double start) => (int)Math.Floor((start / SamplesPerFrame) + 0.25);
        var (format, sent) = (bursts.Format, trial.Noted<SentBurst[]>().ToLookup(burst => FrameAt(burst.Start)));
        return Array.ConvertAll(trial.Answer.Items(), found => new FoundBurst(
            found["start"].Number(), found["sync"].Number(), format.Read(found), found["parity_ok"].Flag(),
            sent[FrameAt(found["start"].Number())].FirstOrDefault()));
    }

    private sealed record FoundBurst(double Start, double Sync, LoopFrame Frame, bool ParityOk, SentBurst? Sent);
}
