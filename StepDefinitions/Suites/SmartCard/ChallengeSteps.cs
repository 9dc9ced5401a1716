using TestBench.Drivers;
using TestBench.Engine.Cards;
using TestBench.Engine.Coding;

namespace TestBench.StepDefinitions.Suites.SmartCard;

/// <summary>The card's challenges, of all trials together. These checks find a broken generator, and prove no good one.</summary>
[Binding]
[Scope(Tag = "smart-card")]
internal sealed class ChallengeSteps(Bench bench)
{
    private const int MostKept = 100_000;

    [Then("each challenge has the length that was asked for, or that the card asked for with 6Cxx")]
    public void Whole() => bench.Judge.Total("challenges that are not whole", "", Limit.AtMost(0), trial =>
    {
        var wrong = (
            from exchange in ExchangesOf(trial)
            let asked = exchange.Pairs.Last(pair => pair.Command.Instruction == exchange.Command.Instruction).Command.MostExpected
            where !exchange.IsCompleted || exchange.Data.Length != asked
            select exchange).ToList();
        return Reading.Exact(wrong.Count, wrong is [var first, ..] ? $"got {Wording.Start(first.Outcome)}" : null);
    });

    [Then("no challenge comes twice")]
    public void Fresh() => JudgeAll("repeated challenges", "", Limit.AtMost(0), all =>
        Reading.Exact(all.Count - all.DistinctBy(bits => Bits.Format(bits)).Count(), $"among {all.Count}"));

    [Then("each of their bits takes both values")]
    public void NoneStuck()
    {
        static Reading StuckBits(List<byte[]> all) => Reading.Exact(OnesByPlace(all).Count(ones => ones is 0 or 1));
        var challenges = JudgeAll("stuck bits", "", Limit.AtMost(0), StuckBits);
        bench.Report.Plot(_ => challenges is { IsKnown: true, Value.Count: > 0 } ? PlotOf(OnesByPlace(challenges.Value)) : null);
    }

    [Then($"the share of ones is {Bounds} %")]
    public void Balanced(Limit limit) =>
        JudgeAll("share of ones", "%", limit, all => Reading.Exact(100 * OnesByPlace(all).Average()));

    [Then($"the share of bits that change from one challenge to the next is {Bounds} %")]
    public void Changing(Limit limit) => JudgeAll("share of changing bits", "%", limit, all =>
    {
        var changes = all.Zip(all.Skip(1), (one, next) => one.Zip(next, (bit, nextBit) => bit ^ nextBit));
        return Reading.Exact(100 * changes.SelectMany(bits => bits).DefaultIfEmpty().Average());
    });

    // A card that has given challenges must go on doing so.
    private static IReadOnlyList<ApduExchange> ExchangesOf(Trial trial)
    {
        var exchanges = Replay.ExchangesOf(trial);
        Guard.That(exchanges.Count > 0, "the reader has sent no command");
        return trial.Number == 1 && exchanges.All(exchange => ResponseRules.IsRefusal(exchange.StatusWord))
            ? throw new NotTestedException($"the card gives no challenge ({exchanges[0].StatusWord:X4}), and need not")
            : exchanges;
    }

    private static IEnumerable<byte[]> ChallengesOf(Trial trial) =>
        from exchange in ExchangesOf(trial)
        where exchange.Data.Length > 0
        select Bits.FromBytes(exchange.Data);

    /// <summary>For each place of a bit, the share of challenges that have a 1 there.</summary>
    private static double[] OnesByPlace(List<byte[]> challenges) => challenges.Count == 0
        ? []
        : [.. Enumerable.Range(0, challenges.Min(bits => bits.Length)).Select(place => challenges.Average(bits => bits[place]))];

    private static Plot PlotOf(double[] ones)
    {
        float[] places = [.. ones.Select((_, place) => (float)place)];
        Series[] series =
        [
            new("card", SeriesStyle.Markers, places, [.. ones.Select(share => (float)(100 * share))]),
            new("even odds", SeriesStyle.Theory, [0, ones.Length], [50, 50]),
        ];
        return new Plot("Ones in each bit of the challenges", "Bit", "Ones (%)", series) { WholeX = true };
    }

    private Outcome<List<byte[]>> JudgeAll(string name, string unit, Limit limit, Func<List<byte[]>, Reading> read) =>
        bench.Judge.Pooled<List<byte[]>>(
            () => [],
            (all, trial) => all.AddRange(ChallengesOf(trial).Take(MostKept - all.Count)),
            all => all.Count == 0 ? [] : [new Figure(name, unit, limit, read(all))]);
}
