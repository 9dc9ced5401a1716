using TestBench.Drivers;
using TestBench.Engine.Cards;

namespace TestBench.StepDefinitions.Suites.SmartCard;

/// <summary>
/// PPS, T=0 and T=1. The terminal holds the card to every rule in every turn, so each of these steps fails for any breach.
/// What sets them apart is the rule that the card must have been seen to keep.
/// </summary>
[Binding]
[Scope(Tag = "smart-card")]
internal sealed class ProtocolSteps(Bench bench)
{
    [Then("the card sends the request back, with its rate or without any")]
    public void ConfirmsPps() => JudgeRule(CardRule.ConfirmsPps, "no PPS request was sent");

    [Then("the card does not confirm the request")]
    public void IgnoresPps() => JudgeRule(CardRule.IgnoresWrongPps, "no wrong PPS request was sent");

    [Then("the card steers each command with the procedure bytes 60, INS and INS XOR FF, and ends it with a status word")]
    public void Steers() => JudgeRule(CardRule.SteersTransfer, "no command was sent by T=0");

    [Then("each block of the card has the NAD 00, the right length and the right check, and its I-blocks alternate from 0")]
    public void Numbers() => JudgeRule(CardRule.NumbersBlocks, "no command was sent by T=1");

    [Then("the card acknowledges each link but the last with an R-block that asks for the next")]
    public void Acknowledges() => JudgeRule(CardRule.AcknowledgesLink, "no command needed a chain");

    [Then("the card chains each response that is longer than IFSD, in blocks that are not")]
    public void Chains() => JudgeRule(CardRule.KeepsToIfsd, "the card gave no response that is longer than IFSD");

    [Then("the card answers each S-block with its response, which holds the same bytes")]
    public void Echoes() => JudgeRule(CardRule.EchoesRequest, "no S-block was sent");

    [Then("the card answers each spoilt block with an R-block that reports an error and asks for it again")]
    public void Rejects() => JudgeRule(CardRule.RejectsSpoiltBlock, "no spoilt block was sent");

    [Then("the card sends its last block again, unchanged")]
    public void Repeats() => JudgeRule(CardRule.RepeatsBlock, "no block was asked for again");

    [Then($"the card is silent for {Bounds} % of the waiting time that it has")]
    public void Waits(Limit limit)
    {
        bench.Judge.Worst("longest silence", "%", limit, trial =>
        {
            _ = Replay.ExchangesOf(trial);
            var line = LineOf(trial);
            var turn = line.Turns.MaxBy(ShareOfTime) ?? throw new InputException("the reader has sent nothing");
            var timing = line.Contacts.Timing;
            double waitMs = turn.Wait.TotalMilliseconds;
            double Percent(double milliseconds) => 100 * Math.Max(0, milliseconds) / turn.Allowed.TotalMilliseconds;
            const string Method = "bounds: the reader and the computer";
            var interval = new Uncertainty(Percent(waitMs - timing.ReadsLongMs), Percent(waitMs + timing.ReadsShortMs), Method);
            bool isInDoubt = limit.Margin(interval.Low) >= 0 && limit.Margin(interval.High) < 0;
            return new Reading(Percent(waitMs), interval, $"{waitMs:0.#} ms of {turn.Allowed.TotalMilliseconds:0.#} ms")
            {
                Advice = isInDoubt ? "state the adapter's 'latency' in the rig" : null,
            };
        });
        bench.Report.Plot(trial => PlotOf(LineOf(trial).Turns));
    }

    private static double ShareOfTime(CardTurn turn) => turn.Wait / turn.Allowed;

    private static CardLine LineOf(Trial trial) =>
        Replay.SessionOf(trial).Line ?? throw new InputException("this step needs commands that are sent by T=0 or T=1");

    private static Plot PlotOf(IReadOnlyList<CardTurn> turns)
    {
        const double ShortestShownMs = 0.01;
        float[] numbers = [.. turns.Select((_, index) => index + 1f)];
        float[] InMs(Func<CardTurn, TimeSpan> timeOf) =>
            [.. turns.Select(turn => (float)Math.Max(ShortestShownMs, timeOf(turn).TotalMilliseconds))];

        Series[] series =
        [
            new("card", SeriesStyle.Markers, numbers, InMs(turn => turn.Wait)),
            new("waiting time", SeriesStyle.LimitPoints, numbers, InMs(turn => turn.Allowed)),
        ];
        return new Plot("The card's longest silence in each turn", "Turn", "Time (ms)", series) { LogY = true, WholeX = true };
    }

    private static Reading Breaches(Trial trial, CardRule rule, string whenUnseen)
    {
        var session = Replay.SessionOf(trial);
        if (session.Breach is not null)
        {
            return Reading.Exact(1, Replay.DescribeBreach(session));
        }

        int timesKept = LineOf(trial).TimesKept(rule);
        return timesKept == 0
            ? throw new NotTestedException(whenUnseen)
            : Reading.Exact(0, $"the rule applied in {timesKept} of {session.Turns.Count} turns");
    }

    private void JudgeRule(CardRule rule, string whenUnseen) =>
        bench.Judge.Worst("breaches of the protocol", "", Limit.AtMost(0), trial => Breaches(trial, rule, whenUnseen));
}
