using TestBench.Engine.Statistics;

namespace TestBench.Tests.Engine.Statistics;

internal sealed class ThresholdSearchTests
{
    private const double TrueDbm = -112.3;

    private static readonly Dictionary<string, Func<double, double>> Curves = new()
    {
        ["steep"] = dbm => 0.01 * Math.Pow(10, (TrueDbm - dbm) / 0.3),
        ["gentle"] = dbm => 0.01 * Math.Pow(10, (TrueDbm - dbm) / 3),
        ["step"] = dbm => dbm < TrueDbm ? 1 : 0,
        ["floor"] = dbm => 0.002 + (0.008 * Math.Pow(10, TrueDbm - dbm)),
        ["overloaded"] = dbm => dbm > -108 ? 1 : 0.01 * Math.Pow(10, TrueDbm - dbm),
    };

    [Test]
    public void The_interval_holds_the_crossing([Values("steep", "gentle", "step", "floor", "overloaded")] string curve)
    {
        SearchResult[] results = [.. Enumerable.Range(1, 10).Select(seed => Search(Curves[curve], seed))];

        Assert.That(results.Count(result => Math.Abs(result.Value - TrueDbm) <= result.Uncertainty), Is.AtLeast(8));
        Assert.That(results.Average(result => Math.Abs(result.Value - TrueDbm)), Is.LessThan(0.15));
        Assert.That(results.Select(result => result.FailsAtStart), Is.All.EqualTo(curve == "overloaded"));
    }

    [Test]
    public void A_floor_above_the_target_is_no_sensitivity([Range(1, 3)] int seed) =>
        Assert.That(Search(dbm => dbm < TrueDbm ? 1 : 0.015, seed).Ending, Is.EqualTo(SearchEnding.NeverWorks));

    [Test]
    public void A_hole_ends_the_range_in_which_the_receiver_works() =>
        Assert.That(Search(dbm => dbm is < TrueDbm or (< -98 and > -102) ? 1 : 0, 1).Value, Is.EqualTo(-98).Within(0.2));

    [Test]
    public void A_range_without_a_crossing_says_so() =>
        Assert.That(Search(_ => 0, 1).Ending, Is.EqualTo(SearchEnding.WorksToTheEnd));

    private static SearchResult Search(Func<double, double> rateAt, int seed)
    {
        var random = new SeededRandom(seed);
        int Lose(double dbm, int packets)
        {
            double rate = rateAt(dbm);
            return Enumerable.Range(0, packets).Count(_ => random.NextDouble() < rate);
        }

        return new ThresholdSearch(-90, -125, 0.01, Lose) { Tolerance = 0.15 }.Run();
    }
}
