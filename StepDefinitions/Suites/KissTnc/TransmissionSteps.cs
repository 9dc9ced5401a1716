using System.Text.RegularExpressions;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.KissTnc;

namespace TestBench.StepDefinitions.Suites.KissTnc;

/// <summary>What the TNC puts on the air.</summary>
[Binding]
[Scope(Tag = "kiss-tnc")]
internal sealed partial class TransmissionSteps(Bench bench)
{
    private const byte Mark = 1;
    private const byte Space = 0;

    [Then("it sends every frame, in order, and nothing else")]
    public void SendsAll() => bench.Judge.WorstOfEach(trial => Figures(trial.Answer, Limit.Exactly(100)));

    /// <summary>A TNC that is full drops what comes, and takes frames again when it has sent some.</summary>
    [Then($"it sends the first {Number} frames, then any of the others in order, and nothing else")]
    public void KeepsQueued(int count) => bench.Judge.WorstOfEach(trial =>
    {
        var packets = trial.Answer.Fact<Packets>();
        var sent = SentSignal.Of(trial.Answer).Frames.Select(frame => packets.Spell(frame.Octets));
        int inFront = Deliveries.Compare(packets.Due, [.. sent]).FirstDifference;
        var wrong = Figures(trial.Answer, Limit.Exactly(100))[^1];
        return [new("frames sent before the first loss", "", Limit.AtLeast(count), Reading.Exact(inFront)), wrong];
    });

    [Then($"the first frame begins {Bounds} ms after the first sound")]
    public void Preamble(Limit limit) => Judge("time before the first frame", "ms", limit, (sent, answer) =>
        Reading.Exact(1000 * sent.PreambleS).ByClockOf(answer));

    [Then($"only flags stand between the frames, for {Bounds} ms")]
    public void Gaps(Limit limit)
    {
        Judge("longest time between frames", "ms", limit, (sent, _) =>
            Reading.WorstAmong([.. sent.Gaps().Select(gap => 1000 * gap.Seconds)], limit, gap => $"after frame {gap + 1}"));
        Judge("gaps that hold anything but flags", "", Limit.Exactly(0), (sent, _) =>
            Reading.Exact(sent.Gaps().Count(gap => !OnlyFlags().IsMatch(Bits.Format(gap.Bits)))));
    }

    [Then($"its bit rate is {Bounds} bit/s")]
    public void BitRate(Limit limit) =>
        Judge("bit rate", "bit/s", limit, (sent, answer) => Reading.Of(sent.BitRate()).ByClockOf(answer));

    [Then($"its (lower|upper) tone is {Bounds} Hz")]
    public void Tone(string which, Limit limit) => Judge($"{which} tone", "Hz", limit, (sent, answer) =>
        Reading.Of(sent.Tone(which == "lower" ? Mark : Space).FrequencyHz).ByClockOf(answer));

    [Then($"the level of the upper tone against the lower is {Bounds} dB")]
    public void Twist(Limit limit) => Judge("twist", "dB", limit, (sent, _) =>
    {
        var mark = sent.Tone(Mark).Amplitude;
        var ratio = sent.Tone(Space).Amplitude.Widened(mark.Uncertainty) * (1 / mark.Value);
        return Reading.Of(ratio, Decibels.FromAmplitude);
    });

    [Then($"its eye is open by {Bounds} %")]
    public void EyeOpening(Limit limit)
    {
        Judge("eye opening", "%", limit, (sent, _) => Reading.Exact(100 * sent.EyeOpening()));
        bench.Report.Plot(trial => SignalPlots.Eye("Eye at the TNC's output", SentSignal.Of(trial.Answer).Eye()));
    }

    /// <summary>The flags in front have a spectrum of their own, and their number is the host's choice.</summary>
    [When("only the audio of the frame is kept")]
    public void KeepFrame() =>
        bench.Interpret((answer, _) => answer.WithOutput(KissTncSystem.Audio(SentSignal.Of(answer).FrameAudio)));

    // Two flags may share a zero.
    [GeneratedRegex("^0111111(0?0111111)*0$")]
    private static partial Regex OnlyFlags();

    private static Figure[] Figures(Answer answer, Limit percent) =>
        answer.Fact<Packets>().Compare(SentSignal.Of(answer).Frames.Select(frame => frame.Octets), percent, "sent");

    private void Judge(string name, string unit, Limit limit, Func<SentSignal, Answer, Reading> read) =>
        bench.Judge.Worst(name, unit, limit, trial => read(SentSignal.Of(trial.Answer), trial.Answer));
}
