using System.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.ContactlessCard;
using static TestBench.Engine.Systems.ContactlessCard.CardFormat;

namespace TestBench.StepDefinitions.Suites.ContactlessCard;

/// <summary>
/// Whole traces, read by the bench itself, since a card and a reader that share a mistake still understand each other. They
/// are not compared sample by sample, because the phase of a free ring drifts with the tolerance of C1.
/// </summary>
[Binding]
[Scope(Tag = "contactless-card")]
internal sealed class TraceSteps(Bench bench)
{
    // A weaker bit is compared on this scale, so that a scope's own noise does not count.
    private const double FloorVolts = 0.04;

    [Then($"from the command on, the rms level in each bit is within {Number} % of the reference's")]
    public void LevelsOfExchange(double tolerance) => JudgeLevels(tolerance, CommandSample);

    [Then($"the rms level in each bit is within {Number} % of the reference's")]
    public void LevelsOfRing(double tolerance) => JudgeLevels(tolerance, firstSample: 0);

    /// <summary>A spike or a spur is too brief or too weak to show in the level of a bit.</summary>
    [Then($"its steepest step from sample to sample is {Bounds} times the reference's")]
    public void Steepness(Limit limit) => bench.Judge.Worst("steepest step over the reference's", "", limit, trial =>
    {
        static float Steepest(float[] volts) => volts.Zip(volts.Skip(1), (before, now) => Math.Abs(now - before)).Max();

        float[] ideal = ReferenceTrace(trial);
        return Reading.Exact(Steepest(trial.Answer.RequireLength(ideal.Length).Real) / Steepest(ideal));
    });

    [Then($"the ring stays above {Number} V rms for {Bounds} bits, and never comes back")]
    public void Lasts(double level, Limit limit) => bench.Judge.WorstOfEach(trial =>
    {
        double[] volts = RmsOfBits(Ring.Of(trial.Answer).Volts);
        int lasting = volts.TakeWhile(each => each > level).Count();
        int later = volts.Skip(lasting).Count(each => each > level);
        return
        [
            new Figure("length of the ring", "bits", limit, Reading.Exact(lasting)),
            new Figure("bits that ring after the stop", "bits", Limit.AtMost(0), Reading.Exact(later)),
        ];
    });

    [Then("an ideal reader finds those bits in the ring")]
    public void BitsOfRing() => bench.Judge.Worst("wrong bits in the ring", "bits", Limit.AtMost(0), trial =>
    {
        var ring = Ring.Of(trial.Answer);
        Guard.That(ring.Bits is [1, 1, 0, ..], "a reader needs the bits to open with 1, 1, 0");
        var call = trial.Answer.Call;
        var pins = CardMode.OfPins(call.Get(ContactlessCardSystem.Pfsel), call.Get(ContactlessCardSystem.Txsel));
        return StreamDifferences.Count(ring.Bits, ReaderReceiver.Decode(ring.Volts, pins, FieldMode.Pulsed), "bit");
    });

    [Then("an ideal card finds the frame of that command in v")]
    public void CommandInTank() => bench.Judge.Worst("wrong bits in the command", "bits", Limit.AtMost(0), trial =>
    {
        // The two bits before the command are clear of the transient with which the carrier comes on.
        float[] volts = trial.Answer.Recorded(ScopeTrace.V)[(CommandSample - (2 * SamplesPerBit))..ReplySample];
        return CardController.Demodulate(volts) is { } heard
            ? StreamDifferences.Count(Frame(ContactlessCardSystem.CommandOf(trial.Answer.Call)), heard, "bit")
            : Reading.Missing("no whole frame is there");
    });

    /// <summary>The frequency of the ring would tell less, since the sustain circuit pulls it.</summary>
    [Then($"just before the command, v leads the earlier trace by {Bounds} degrees")]
    public void Lead(Limit limit) => bench.Judge.Worst("lead of v", "°", limit, trial =>
    {
        static Complex PhasorOf(Answer answer) =>
            new CyclePhasors(answer.Recorded(ScopeTrace.V).AsSpan(CommandSample - SamplesPerBit)).Mean(0, 0, CyclesPerBit - 1);

        Guard.That(trial.Answers.Count >= 2, "this step needs an earlier trace: have the scope record v twice");
        return Reading.Exact(double.RadiansToDegrees((PhasorOf(trial.Answer) / PhasorOf(trial.Answers[^2])).Phase));
    });

    [Then($"an ideal reader finds the frame of {CardFixture.Hex} in y")]
    public void ReplyAtReader(string data) => bench.Judge.Worst("wrong bits in the reply", "bits", Limit.AtMost(0), trial =>
    {
        var setUp = trial.Answer.Fact<Configured>().SetUp;
        byte[] heard = ReaderReceiver.Decode(trial.Answer.Recorded(ScopeTrace.Y).AsSpan(ReplySample), setUp.Pins, setUp.Field);
        byte[] frame = Frame(CardFixture.ParseHex(data));
        Guard.That(frame.Length == heard.Length, "the reader has asked for another number of bytes");
        return StreamDifferences.Count(frame, heard, "bit");
    });

    private static float[] ReferenceTrace(Trial trial)
    {
        Guard.That(trial.Answer.Output is RealStream, "no When step has had the scope record a trace, or the card send bits");
        if (trial.Answer.FindFact<Configured>() is { } configured)
        {
            trial.Reference(configured.Call);
        }

        return ((RealStream)trial.Reference(trial.Answer.Call)).Samples;
    }

    private static double[] RmsOfBits(float[] volts) =>
        [.. volts.Chunk(SamplesPerBit).Select(bit => Math.Sqrt(Samples.MeanPower(bit)))];

    private void JudgeLevels(double tolerance, int firstSample)
    {
        var limit = Limit.Within(0, tolerance);
        bench.Judge.Worst("error of the level in a bit", "%", limit, trial =>
        {
            float[] ideal = ReferenceTrace(trial);
            Guard.That(ideal.Length > firstSample, "this trace holds no command");
            double[] due = RmsOfBits(ideal[firstSample..]);
            double[] found = RmsOfBits(trial.Answer.RequireLength(ideal.Length).Real[firstSample..]);
            double[] errorsPercent = [.. found.Zip(due, (own, wanted) => 100 * (own - wanted) / Math.Max(wanted, FloorVolts))];
            return Reading.WorstAmong(errorsPercent, limit, bit => $"bit {bit}: {found[bit]:0.000} V for {due[bit]:0.000} V");
        });
    }
}
