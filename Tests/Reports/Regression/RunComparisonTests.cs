using MathNet.Numerics.Distributions;
using TestBench.Reports.Record;
using TestBench.Reports.Regression;
using static TestBench.Reports.Record.Verdict;
using static TestBench.Tests.Reports.SampleRun;

namespace TestBench.Tests.Reports.Regression;

internal sealed class RunComparisonTests
{
    [TestCase(Pass, Fail, ChangeKind.NewFailure, true)]
    [TestCase(Pass, Error, ChangeKind.NewFailure, true)]
    [TestCase(Pass, Inconclusive, ChangeKind.NewFailure, true)]
    [TestCase(NotTested, Fail, ChangeKind.NewFailure, true)]
    [TestCase(Pass, NotTested, ChangeKind.LostCoverage, true)]
    [TestCase(Fail, NotTested, ChangeKind.LostCoverage, true)]
    [TestCase(Fail, Pass, ChangeKind.Fixed, false)]
    [TestCase(NotTested, Pass, ChangeKind.NewCoverage, false)]
    public void A_changed_verdict_is_classed(Verdict before, Verdict after, ChangeKind kind, bool regressed)
    {
        var comparison = new RunComparison(RunOf(Rows(Pass, before)), RunOf(Rows(Pass, after)));
        Assert.That((comparison.Changes.Single().Kind, comparison.Regressed), Is.EqualTo((kind, regressed)));
    }

    [Test]
    public void A_dropped_scenario_or_measurement_is_lost_coverage()
    {
        var before = RunOf(Row(0, Measure(1), Measure(1, name: "droop")), Row(1, Pass));
        Assert.That(Kinds(before, RunOf(Row(0, Measure(1)))), Is.EqualTo([ChangeKind.LostCoverage, ChangeKind.LostCoverage]));
    }

    [Test]
    public void A_failing_scenario_does_not_hide_a_second_failure() => Assert.That(
        Kinds(RunOf(Row(0, Measure(7), Measure(1, name: "droop"))), RunOf(Row(0, Measure(7), Measure(6, name: "droop")))),
        Is.EqualTo([ChangeKind.NewFailure]));

    [TestCase(3.3)]
    [TestCase(3.5, ChangeKind.LostMargin)]
    [TestCase(2.5, ChangeKind.GainedMargin)]
    public void A_margin_has_moved_when_the_intervals_part(double value, params ChangeKind[] expected) =>
        Assert.That(Kinds(RunOf(Row(0, Measure(3, 0.2))), RunOf(Row(0, Measure(value, 0.2)))), Is.EqualTo(expected));

    [Test]
    public void A_wider_limit_does_not_hide_a_loss() => Assert.That(
        Kinds(RunOf(Row(0, Measure(3, 0.2))), RunOf(Row(0, Measure(4, 0.2, limit: 9)))),
        Is.EqualTo([ChangeKind.LostMargin, ChangeKind.LimitChanged]));

    [Test]
    public void Exact_figures_are_compared_only_under_one_seed()
    {
        Assert.That(Kinds(RunOf(Row(0, Measure(3))), RunOf(Row(0, Measure(4)))), Is.EqualTo([ChangeKind.LostMargin]));
        var reseeded = new RunComparison(RunOf(Row(0, Measure(3))), RunOf(Header(1) with { Seed = 8 }, Row(0, Measure(4))));
        Assert.That(reseeded.Changes, Is.Empty);
        Assert.That(reseeded.Notes(), Has.One.Contains("--seed 7"));
    }

    [Test]
    public void Bursty_error_rates_raise_false_alarms_within_the_stated_risk([Values(0.7, 6, 40)] double burstsPerRow)
    {
        const int pairs = 1500;
        var random = new Random(1);
        int alarms = Enumerable.Range(0, pairs)
            .Count(_ => new RunComparison(Noisy(random, burstsPerRow), Noisy(random, burstsPerRow)).Regressed);
        Assert.That(Binomial.CDF(MarginShifts.FalseAlarmRisk, pairs, alarms - 1), Is.LessThan(0.99), $"{alarms} alarms");
    }

    [Test]
    public void Pooling_finds_a_loss_that_few_single_rates_show()
    {
        var random = new Random(2);
        var found = Enumerable.Range(0, 100).Select(_ => new RunComparison(Noisy(random, 4), Noisy(random, 10)).Changes).ToList();
        Assert.That(
            found.Count(changes => changes.Any(change => change is { IsRegression: true, Subject: "REQ-01" })),
            Is.GreaterThan(90));
        Assert.That(found.Sum(changes => changes.Count(change => change.Subject != "REQ-01")), Is.LessThan(100));
    }

    [TestCase(1)]
    [TestCase(3000)]
    public void The_threshold_is_just_above_the_normal_quantile(int tests) =>
        Assert.That(RateShift.Threshold(tests, 0.005) - Normal.InvCDF(0, 1, 1 - (0.005 / tests)), Is.InRange(0, 0.05));

    [Test]
    public void The_trend_page_plots_what_varies_and_lists_what_does_not()
    {
        RunRecord[] runs = [.. new[] { 3, 3.1, 4 }.Select(evm => RunOf(Row(0, Measure(evm, 0.2), Measure(1, name: Hostile))))];
        string html = TrendPage.Render(runs, new RunComparison(runs[1], runs[2]));
        Assert.That(html.AsSpan().Count("class=\"plot\""), Is.EqualTo(1));
        Assert.That(html, Does.Contain("is 1 % in 3 runs").And.Contain("EVM: 3.1 % → 4 %").And.Not.Contain("<script"));
    }

    private static IEnumerable<ChangeKind> Kinds(RunRecord before, RunRecord after) =>
        new RunComparison(before, after).Changes.Select(c => c.Kind);

    /// <summary>
    /// Twelve error rates over unequal numbers of bits, with bursts of geometric length and a mean of ten errors.
    /// </summary>
    private static RunRecord Noisy(Random random, double burstsPerMegabit) => RunOf([.. Enumerable.Range(0, 12).Select(row =>
    {
        int megabits = random.Next(1, 5);
        int[] bursts = [.. Geometric.Samples(random, 0.1).Take(Poisson.Sample(random, burstsPerMegabit * megabits))];
        var tally = new ErrorTally(bursts.Sum(), megabits * 1_000_000L, bursts.Sum(k => k * k));
        var interval = new Uncertainty(0, 1, "test", Statistical: true) { Tally = tally };
        return Row(row, Measure((double)tally.Errors / tally.Trials) with { Uncertainty = interval });
    })]);
}
