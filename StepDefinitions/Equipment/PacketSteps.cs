using TestBench.Engine.Statistics;
using TestBench.StepDefinitions.Equipment.Blocks;

namespace TestBench.StepDefinitions.Equipment;

/// <summary>The packet error rate of a receiver, at the conditions that the generator's steps state.</summary>
[Binding]
internal sealed class PacketSteps(Bench bench)
{
    private const string Counts = $"{Quoted} counts packets after \"(.*)\", and gives the count for ";
    private const string Use = "counts packets";
    private const int MostInBatch = 1000;

    // In errors at the limit: a batch, and the budget of a scenario that states none.
    private const double ErrorsInBatch = 2;
    private const double ErrorsInBudget = 100;

    [Given($"{Counts}{Quoted}")]
    public void OwnCounter(string name, string start, string query) => LabelledCounter(name, start, query, "");

    [Given($"{Counts}{Quoted} as the number after {Quoted}")]
    public void LabelledCounter(string name, string start, string query, string label) =>
        bench.State<PacketCounter>(new OwnCount(new(bench, name, start), new(bench, name, query), label), Use);

    [Given($"{Quoted} prints \"(.*)\" for each packet after \"(.*)\"")]
    public void Frames(string name, string text, string start)
    {
        Guard.That(text.Trim().Length > 0, "every line holds an empty text");
        bench.State<PacketCounter>(new DeliveredFrames(new(bench, name, start), text), Use);
    }

    [Then($"the packet error rate is at most {Rate}")]
    public void Sequential(string rate)
    {
        double limit = ParseRate(rate);
        Guard.That(limit is > 0 and < 1, "the limit lies between 0 and 100 %; for none at all, count over so many packets");
        var terms = bench.FindSetUp<RateTerms>() ?? new RateTerms();
        int burst = terms.StatesBursts ? terms.LongestBurst : 1;
        long budget = terms.Budget > 0 ? terms.Budget : (long)Math.Ceiling(ErrorsInBudget * burst / limit);
        int batch = (int)Math.Min(MostInBatch, Math.Ceiling(ErrorsInBatch / limit));
        Count(lose =>
        {
            var test = new ErrorRateTest(terms.Risk, burst);
            while (!test.Decides(limit) && test.Count < budget)
            {
                int packets = (int)Math.Min(batch, budget - test.Count);
                test.AddCount(lose(packets), packets, burst);
            }

            return new Figure("packet error rate", "", Limit.AtMost(limit), ReadingOf(test, limit));
        });
    }

    /// <summary>For a standard that fixes the number of packets and asks for no statistics.</summary>
    [Then($"the packet error rate over {Number} packets is {Bounds} %")]
    public void Plain(int count, Limit limit)
    {
        Guard.Positive(count, "number of packets");
        Count(lose =>
        {
            int lost = 0;
            for (int left = count; left > 0; left -= MostInBatch)
            {
                lost += lose(Math.Min(left, MostInBatch));
            }

            var reading = Reading.Exact(100.0 * lost / count, $"{lost} of {count} packets lost");
            string name = $"packet error rate over {count} packets";
            return new Figure(name, "%", limit, reading with { Possible = Limit.Between(0, 100) });
        });
    }

    private static Reading ReadingOf(ErrorRateTest test, double limit)
    {
        string bursts = test.BurstAllowance == 1 ? "independent errors" : $"bursts of up to {test.BurstAllowance} errors";
        string method = $"sequential test, risk {100 * test.Risk:G3} % each side, {bursts}";
        var bounds = new Uncertainty(test.LowerBound, test.UpperBound, method, Statistical: true)
        {
            Tally = new ErrorTally(test.Errors, test.Count, test.SquaredBursts),
        };
        return new Reading(test.Rate, bounds, $"{test.Errors} of {test.Count} packets lost")
        {
            Advice = test.Decides(limit)
                ? null
                : "allow more with 'Given an error rate may take up to <count> packets to decide'",
        };
    }

    /// <param name="judge">Is given a function that sends so many packets, and returns how many were lost.</param>
    private void Count(Func<Func<int, int>, Figure> judge)
    {
        var counter = bench.TakeUp<PacketCounter>() ?? throw new InputException(PacketCounter.WhenMissing);
        var air = AirConditions.TakeUp(bench);
        var gap = bench.TakeUp<PacketGap>();
        air.RequireLevels();
        bench.Measure((trial, scope) =>
        {
            var player = new SignalPlayer(scope, trial, air) { Gap = gap };
            player.Record(air);
            var figure = judge(packets => counter.Lost(scope, packets, () => player.Play(air, packets)));
            counter.Record(scope);
            return new Findings(figure);
        });
    }
}
