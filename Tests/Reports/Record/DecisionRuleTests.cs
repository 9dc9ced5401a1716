using TestBench.Reports.Record;
using static TestBench.Reports.Record.Verdict;

namespace TestBench.Tests.Reports.Record;

internal sealed class DecisionRuleTests
{
    // ILAC G8:09/2019 4.2, with T = 10 and U = 1.
    [TestCase(8.5, Pass, Pass, "pass")]
    [TestCase(9.5, Pass, Fail, "conditional pass")]
    [TestCase(10.5, Fail, Fail, "conditional fail")]
    [TestCase(11.5, Fail, Fail, "fail")]
    [TestCase(double.NaN, Fail, Fail, "fail")]
    public void The_three_rules_divide_the_range_as_ILAC_G8_does(double value, Verdict simple, Verdict guarded, string fourWay)
    {
        Assert.That(Wording.Outcome(SampleRun.Measure(value, 1, limit: 10)), Is.EqualTo(fourWay));
        foreach (var (sign, limit) in new[] { (1, Limit.AtMost(10)), (-1, Limit.AtLeast(-10)) })
        {
            var uncertainty = Uncertainty.Expanded(sign * value, 1);
            Assert.That(new DecisionRule(Acceptance.Simple).Decide(sign * value, uncertainty, limit), Is.EqualTo(simple));
            Assert.That(new DecisionRule(Acceptance.GuardBand).Decide(sign * value, uncertainty, limit), Is.EqualTo(guarded));
        }
    }

    [TestCase(0.4, Pass)]
    [TestCase(0.6, Fail)]
    public void The_guard_band_scales(double multiple, Verdict expected) => Assert.That(
        new DecisionRule(Acceptance.GuardBand, multiple)
            .Decide(9.5, Uncertainty.Expanded(9.5, 1), Limit.AtMost(10)), Is.EqualTo(expected));

    [Test]
    public void No_rule_passes_an_error_rate_on_too_few_bits([Values] Acceptance acceptance) => Assert.That(
        new DecisionRule(acceptance, 0.1)
            .Decide(0, new Uncertainty(0, 3e-3, "test", Statistical: true), Limit.AtMost(1e-3)), Is.EqualTo(Inconclusive));
}
