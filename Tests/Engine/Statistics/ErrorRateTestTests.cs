using TestBench.Engine.Statistics;

namespace TestBench.Tests.Engine.Statistics;

internal sealed class ErrorRateTestTests
{
    private const double Limit = 1e-3;
    private const int TrialBits = 100_000;
    private const int Devices = 400;

    /// <param name="meanBurst">Burst sizes are geometric, cut at 64; a negative number means always that many.</param>
    /// <param name="assumed">The longest burst that the test is told to allow for.</param>
    [TestCase(-1, 1)]
    [TestCase(-1, 64)]
    [TestCase(10, 64)]
    [TestCase(-64, 64)]
    public void A_device_at_the_limit_passes_or_fails_no_more_often_than_the_risk(int meanBurst, int assumed)
    {
        var tests = Campaign(Limit, meanBurst, assumed);
        Assert.That(tests.Count(test => test.UpperBound <= Limit), Is.LessThanOrEqualTo(ErrorRateTest.DefaultRisk * Devices));
        Assert.That(tests.Count(test => test.LowerBound > Limit), Is.LessThanOrEqualTo(ErrorRateTest.DefaultRisk * Devices));
    }

    // Many looks at short trials must not add to the risk.
    [TestCase(10)]
    [TestCase(-64)]
    public void The_risk_holds_for_trials_with_a_few_bursts_each(int meanBurst)
    {
        var tests = Campaign(Limit, meanBurst, assumed: 64, trialBits: 20_000, devices: 200);
        Assert.That(tests.Count(test => test.UpperBound <= Limit), Is.LessThanOrEqualTo(ErrorRateTest.DefaultRisk * 200));
        Assert.That(tests.Count(test => test.LowerBound > Limit), Is.LessThanOrEqualTo(ErrorRateTest.DefaultRisk * 200));
    }

    // Shows that the tests above can fail, and why bursts are allowed for by default.
    [Test]
    public void Bounds_for_independent_errors_do_not_hold_for_bursts() =>
        Assert.That(Campaign(Limit, -64, assumed: 1).Count(test => test.Decides(Limit)), Is.GreaterThan(Devices / 2));

    [TestCase(-1)]
    [TestCase(10)]
    public void A_device_well_clear_of_the_limit_gets_the_right_verdict(int meanBurst)
    {
        Assert.That(Campaign(Limit / 2, meanBurst, 64).Select(test => test.UpperBound), Has.All.LessThanOrEqualTo(Limit));
        Assert.That(Campaign(Limit * 2, meanBurst, 64).Select(test => test.LowerBound), Has.All.GreaterThan(Limit));
    }

    [Test]
    public void With_no_error_the_bound_is_no_tighter_than_the_rule_of_three()
    {
        var test = new ErrorRateTest(longestBurst: 1);
        test.Add([], 1_000_000);
        Assert.That(test.UpperBound, Is.InRange(3e-6, 5e-6));
    }

    // Each device is looked at after every trial and stops at the first decision, as in a scenario.
    private static List<ErrorRateTest> Campaign(
        double rate, int meanBurst, int assumed, int trialBits = TrialBits, int devices = Devices)
    {
        var random = new SeededRandom(1, $"{rate}/{meanBurst}/{assumed}");
        double meanSize = meanBurst < 0 ? -meanBurst : meanBurst * (1 - Math.Pow(1 - (1.0 / meanBurst), 64));
        return [.. Enumerable.Range(0, devices).Select(_ =>
        {
            var test = new ErrorRateTest(longestBurst: assumed);
            while (!test.Decides(Limit) && test.Count < 30 * TrialBits)
            {
                test.Add(Errors(random, rate / meanSize, meanBurst, trialBits), trialBits);
            }

            return test;
        })];
    }

    private static int[] Errors(SeededRandom random, double burstsPerBit, int meanBurst, int trialBits)
    {
        double Exponential() => -Math.Log(1 - random.NextDouble());
        List<int> positions = [];
        for (double start = Exponential() / burstsPerBit; start < trialBits; start += Exponential() / burstsPerBit)
        {
            int size = meanBurst < 0 ? -meanBurst : Math.Min(64, 1 + (int)(Exponential() / -Math.Log(1 - (1.0 / meanBurst))));
            positions.AddRange(Enumerable.Range((int)start, size));
        }

        return [.. positions.Order()];
    }
}
