using TestBench.Drivers;
using TestBench.Engine.Systems.DigitalLoop;

namespace TestBench.StepDefinitions.Suites.DigitalLoop;

/// <summary>All that a master or a slave puts out, but for the exact sample at which a burst starts.</summary>
[Binding]
[Scope(Tag = "digital-loop")]
internal sealed class WholeAnswerSteps(Bench bench)
{
    [Then("it delivers the same words and signalling bits as the reference, from the first frame on")]
    public void Delivered() => bench.Judge.Worst("frames delivered wrongly", "frames", Limit.AtMost(0), trial =>
    {
        var due = FramesDelivered(ReferenceAnswer(trial), trial.Answer.Call);
        var delivered = FramesDelivered(trial.Answer.Message, trial.Answer.Call);
        Require.Length(delivered.Length, due.Length, "frame");
        return StreamDifferences.Count(due, delivered, "frame");
    });

    /// <summary>The ideal line has the reference's bits in each burst, and starts it where the device has.</summary>
    [Then($"it sends the reference's bursts and nothing else, within {Number} samples and {Number} V")]
    public void Sent(int slack, double tolerance) => bench.Judge.WorstOfEach(trial =>
    {
        int symbols = DigitalLoopSystem.FormatOf(trial.Answer.Call.Arguments).Symbols;
        Burst[] due = [.. new SyncDetector().Detect(ReferenceAnswer(trial)["line_out"].Samples(), symbols)];
        Guard.That(due.Length > 0, "the reference sends no burst, so a dead device would pass");
        var sent = trial.Answer.Fact<Replies>().All;
        Require.Length(sent.Length, due.Length, "burst");

        float[] line = trial.Answer.Message["line_out"].Samples();
        float[] ideal = new float[line.Length];
        foreach (var (burst, own) in due.Zip(sent))
        {
            BurstModulator.Send(burst.Bits, ideal, Math.Max(0, (int)own.Start));
        }

        var timing = Limit.Within(0, slack);
        var worstStart = Reading.WorstAmong([.. sent.Zip(due, (own, burst) => own.Start - burst.Start)], timing);
        double largestErrorVolts = line.Zip(ideal, (own, wanted) => Math.Abs(own - wanted)).Max();
        return
        [
            new Figure("error of a burst's start", "samples", timing, worstStart),
            new Figure("largest error on the line", "V", Limit.AtMost(tolerance), Reading.Exact(largestErrorVolts)),
        ];
    });

    private static Message ReferenceAnswer(Trial trial)
    {
        var call = trial.Answer.Call;
        Guard.That(
            call.Function == DigitalLoopSystem.Master || call.Function == DigitalLoopSystem.Slave,
            "no When step has made the device the master or the slave");
        return new Message(((MessageStream)trial.Reference(call)).Json, "answer", cause => new WrongAnswerException(cause));
    }

    private static LoopFrame[] FramesDelivered(Message answer, FunctionCall call)
    {
        var format = DigitalLoopSystem.FormatOf(call.Arguments);
        return call.Function == DigitalLoopSystem.Master
            ? MasterBus.Read(answer, DigitalLoopSystem.BusOf(call.Arguments).Transmit, format)
            : Array.ConvertAll(answer["frames"].Items(), format.Read);
    }
}
